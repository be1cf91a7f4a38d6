import type { Access } from '@/lib/engines/endpoint';
import { Fault } from '@/lib/model/fault';
import type { Channel } from './channel';
import { mechanismsCommand } from './commands';
import { Status } from './packets';

/** The password goes only to a server that has offered to check it. */
export async function logIn(channel: Channel, address: string, { username, password }: Access): Promise<void> {
  const mechanisms = await channel.send(mechanismsCommand);
  if (mechanisms === null) return;
  if (!username || !password) {
    throw new Fault('password-required', `${address} wants a SASL login. Set both username and password.`);
  }
  if (!mechanisms.includes('PLAIN')) {
    throw new Fault(
      'wrong-password',
      `${address} does not offer SASL PLAIN, the only login that Cachescope has. Add "plain" to its mech_list.`,
    );
  }
  if ((await channel.logIn()) !== Status.ok) {
    throw new Fault('wrong-password', `${address} refused the user name or the password.`);
  }
}
