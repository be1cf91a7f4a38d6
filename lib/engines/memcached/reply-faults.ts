import { Fault, isFault } from '@/lib/model/fault';

const MAX_QUOTED = 120;

const isErrorLine = (line: string): boolean => /^(CLIENT_|SERVER_)?ERROR( |$)/.test(line);

/** What was received is never quoted: out of step, it could be part of a cached value. */
export const badReply = (what: string): Fault => new Fault('bad-reply', `The server sent ${what}.`);

/** The fault that a line stands for, when it is not the expected answer to `command`. */
export function replyFault(line: string, command: string): Fault {
  if (/^-(ERR|NOAUTH|DENIED) /.test(line)) {
    return new Fault('wrong-engine', 'Redis answers at this address, not memcached. Use redis:// for it.');
  }
  if (!isErrorLine(line)) return badReply(`something other than a memcached reply to "${command}"`);
  if (line.startsWith('ERROR Too many open connections')) {
    return new Fault('too-many-connections', 'The server is at its connection limit. Close clients or raise -c.');
  }
  if (line === 'CLIENT_ERROR unauthenticated') {
    return new Fault(
      'password-required',
      'The server answers only clients that have logged in. Set username and password.',
    );
  }
  if (line === 'ERROR') return new Fault('unsupported', `The server does not know the command "${command}".`);
  const said = line.slice(line.indexOf(' ') + 1, MAX_QUOTED).replace(/[^ -~]/g, '?');
  return new Fault(
    /not allowed|disabled/.test(said) ? 'denied' : 'rejected',
    `The server refused "${command}": ${said}.`,
  );
}

/** A refusal is a whole reply from a healthy server, so the connection is still in step after it. */
export const isRefusal = (error: unknown): error is Fault => isFault(error, 'unsupported', 'denied', 'rejected');

export function nullIfRefused(error: unknown): null {
  if (isRefusal(error)) return null;
  throw error;
}
