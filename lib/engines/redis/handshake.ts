import { hostname } from 'node:os';
import type { Access } from '@/lib/engines/endpoint';
import { speaksTls } from '@/lib/engines/speaks-tls';
import { Fault, isFault } from '@/lib/model/fault';
import { type RedisConnection, tooManyClients } from './connection';
import { command, faultOf, isError, type Reply } from './replies';

/** Tells this process's connections from those of another Cachescope in CLIENT LIST. */
export const ownClientName = (): string => `cachescope:${hostname().replace(/[^\w.-]/g, '')}:${process.pid}`;

/** Of this process, or of any other Cachescope. */
export const isOwnClientName = (name: string): boolean => name.startsWith('cachescope:');

export async function handshake(connection: RedisConnection, access: Access): Promise<void> {
  await greet(connection, access);
  await introduce(connection);
}

/** Connects and logs in, with nothing that a proxy would hang up on. */
export async function greet(connection: RedisConnection, access: Access): Promise<void> {
  const { address } = connection;
  await connection.open();
  // PING goes first so that a password is only ever sent to something that speaks Redis's protocol.
  const [pong] = await connection.send([command('PING')]).catch(async (error) => {
    throw await firstReplyFault(error, connection, access);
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
}

export async function introduce(connection: RedisConnection): Promise<void> {
  const [reply] = await connection.send([command('CLIENT', 'SETNAME', ownClientName())]);
  // A server that is running a script turns the probes away too, so this connection would learn nothing.
  throwIfBusy(reply, connection.address);
}

function throwIfBusy(reply: Reply | undefined, address: string): void {
  if (isError(reply) && reply.message.startsWith('BUSY')) throw faultOf(reply, 'PING', address);
}

async function firstReplyFault(error: unknown, { address, endpoint }: RedisConnection, access: Access) {
  if (!isFault(error, 'bad-reply', 'disconnected')) return error;
  if (error.code === 'bad-reply') {
    return new Fault('wrong-engine', `${address} does not answer as Redis does. Is memcached on that port?`);
  }
  if (!access.tls && (await speaksTls(endpoint, access.timeoutMs))) {
    return new Fault('tls-expected', `${address} expects TLS. Use rediss://, or set tls for this cluster.`);
  }
  // Under TLS 1.3 a certificate is refused after the handshake, and a reset can overtake the alert that says so.
  const hint = access.tls ? ' It may want a client certificate that it trusts, or be at its connection limit.' : '';
  return new Fault('disconnected', `${error.message}${hint}`);
}

async function logIn(connection: RedisConnection, { username, password = '' }: Access): Promise<void> {
  const [reply] = await connection.send([command('AUTH', ...(username ? [username] : []), password)]);
  if (!isError(reply) || /no password is set|without any password configured/.test(reply.message)) return;
  throwIfBusy(reply, connection.address);
  if (username && /wrong number of arguments/.test(reply.message)) {
    throw new Fault('wrong-password', `${connection.address} is too old to have users. Give only the password.`);
  }
  // The server's own words are left out: they can repeat the arguments.
  const what = username ? 'user name or password' : 'password';
  throw new Fault('wrong-password', `${connection.address} did not accept the ${what}.`);
}
