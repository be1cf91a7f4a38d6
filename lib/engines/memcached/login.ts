import type { Socket } from 'node:net';
import { Fault, isFault } from '@/lib/model/fault';
import type { Dialer } from './dialer';
import { type Command, Pipeline } from './pipeline';
import { isRefusal } from './reply-faults';
import { LINE, type Reply } from './reply-reader';
import { statsCommand } from './stats';

/**
 * One command, as a server that wants a login answers only the first of several. No proxy passes it on, and with the
 * spaces it is long enough for a SASL server to hang up instead of waiting for more.
 */
const LOGIN_PROBE = `${'stats settings'.padEnd(24)}\r\n`;

function demandsLogin(): Command<boolean> {
  const stats = statsCommand('settings');
  function* reply(): Reply<boolean> {
    try {
      yield* stats.reply;
    } catch (error) {
      if (isFault(error, 'password-required')) return true;
      if (!isRefusal(error)) throw error;
    }
    return false;
  }
  return { request: LOGIN_PROBE, reply: reply() };
}

function* loginReply(address: string): Reply<void> {
  if ((yield LINE) === 'STORED') return;
  throw new Fault('wrong-password', `${address} refused the user name and password. Check them against its -Y file.`);
}

/**
 * Logs in to a server started with -Y. The login is a `set`, which any other server would store for all to read, so
 * it is sent only once this very connection has been told to log in.
 */
export async function logIn(pipeline: Pipeline, { address, access: { username, password } }: Dialer): Promise<void> {
  if (!password || !(await pipeline.send(demandsLogin()))) return;
  if (!username) throw new Fault('password-required', `${address} wants a user name with the password. Set username.`);
  const login = Buffer.from(`${username} ${password}`).toString('latin1');
  await pipeline.send({ request: `set login 0 0 ${login.length}\r\n${login}\r\n`, reply: loginReply(address) });
}

/** A logged-in socket for a command that takes a connection over. The caller handles its errors and its deadline. */
export async function openLoggedIn(dialer: Dialer, signal: AbortSignal, buffer?: Buffer): Promise<Socket> {
  if (!dialer.access.password) return dialer.open(buffer);
  const pipeline = new Pipeline(dialer);
  const abort = () => pipeline.drop(new Fault('cancelled', 'The login was cancelled.'));
  signal.addEventListener('abort', abort);
  try {
    await logIn(pipeline, dialer);
    return pipeline.release();
  } catch (error) {
    abort();
    throw error;
  } finally {
    signal.removeEventListener('abort', abort);
  }
}
