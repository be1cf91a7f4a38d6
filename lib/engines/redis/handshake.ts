import { hostname } from 'node:os';
import type { Access } from '@/lib/engines/endpoint';
import { Fault, isFault } from '@/lib/model/fault';
import { type RedisConnection, tooManyClients } from './connection';
import { command, faultOf, isError } from './replies';

/** Tells this process's connections from those of another Cachescope in CLIENT LIST. */
export const ownClientName = (): string => `cachescope:${hostname().replace(/[^\w.-]/g, '')}:${process.pid}`;

export async function handshake(connection: RedisConnection, access: Access): Promise<void> {
  const { address } = connection;
  await connection.open();
  // PING goes first so that a password is only ever sent to something that speaks Redis's protocol.
  const [pong] = await connection.send([command('PING')]).catch((error) => {
    if (!isFault(error, 'bad-reply')) throw error;
    throw new Fault('wrong-engine', `${address} does not answer as Redis does. Is memcached on that port?`);
  });
  const complaint = isError(pong) ? pong.message : '';
  if (complaint.includes('max number of clients')) throw tooManyClients(address);
  if (complaint.startsWith('DENIED')) {
    throw new Fault(
      'password-required',
      `${address} is in protected mode. Give it a password to allow remote clients.`,
    );
  }
  if (access.username || access.password) await logIn(connection, access);
  else if (isError(pong) && complaint.startsWith('NOAUTH')) throw faultOf(pong, 'PING', address);
  await connection.send([command('CLIENT', 'SETNAME', ownClientName())]);
}

async function logIn(connection: RedisConnection, { username, password = '' }: Access): Promise<void> {
  const [reply] = await connection.send([command('AUTH', ...(username ? [username] : []), password)]);
  if (!isError(reply) || /no password is set|without any password configured/.test(reply.message)) return;
  // The server's own words are left out: they can repeat the arguments.
  const what = username ? 'user name or password' : 'password';
  throw new Fault('wrong-password', `${connection.address} did not accept the ${what}.`);
}
