import type { OwnTraffic } from '@/lib/engines/reading';
import { Fault } from '@/lib/model/fault';

/** An error reply is a value, so that one refusal does not hide the rest of a pipeline. */
export type Reply = Buffer | number | null | Error | Reply[];

export interface Command {
  args: [name: string, ...rest: (string | number | Buffer)[]];
  /** For a command that Redis counts as a hit or a miss: whether it found its key. */
  found?: (reply: Reply, pipeline: Reply[]) => boolean;
  /** The hits and misses of other commands of the pipeline, where only this one's reply tells them. */
  looked?: (pipeline: Reply[]) => { hits: number; misses: number };
  /** For a script: what the commands that it ran have added to the server's counters. */
  nested?: (reply: Reply) => OwnTraffic;
}

export const command = (...args: Command['args']): Command => ({ args });

export const isError = (reply: Reply | undefined): reply is Error => reply instanceof Error;
export const textOf = (reply: Reply | undefined): string | null => (Buffer.isBuffer(reply) ? reply.toString() : null);
export const numberOf = (reply: Reply | undefined): number | null => (typeof reply === 'number' ? reply : null);

/** Stands in for the reply to a command that was kept from a proxy. */
export const NOT_FORWARDED = 'ERR unknown command: not forwarded';
export const PROXY_ADVICE = "List the Redis servers behind it as this cluster's servers instead.";

/** Hosted services have wordings of their own. */
const UNKNOWN_COMMAND =
  /^ERR (unknown (sub)?command|unsupported (command|CONFIG)|command .*(not (available|allowed|supported)|disabled))/i;
const TURNED_AWAY = /^(NOPERM|NOAUTH|LOADING|BUSY|OOM|READONLY|MISCONF|NOREPLICAS|MASTERDOWN|MOVED|ASK|CLUSTERDOWN)\b/;

/** A command that Redis turns away before running it is in none of its counters. One that ran and failed is. */
export function wasRun(reply: Reply): boolean {
  if (!isError(reply)) return true;
  return ![UNKNOWN_COMMAND, TURNED_AWAY, /^ERR wrong number of arguments/].some((error) => error.test(reply.message));
}

/** Matched by its whole phrase, since the reply also quotes the user's name and the command's. */
export const isKeyRefusal = (reply: Reply | undefined): boolean =>
  isError(reply) &&
  /^NOPERM .*(permissions to access (a key|one of the keys|the '.*' key)|touch the specified keys)/.test(reply.message);

/** The fault when the server will never run this command for this user; null for any other reply. */
export function refusalOf(reply: Reply | undefined, name: string): Fault | null {
  if (!isError(reply)) return null;
  if (isKeyRefusal(reply)) {
    return new Fault('denied', 'This Redis user is not permitted to use that key. Add its pattern with ACL SETUSER.');
  }
  if (/^NOPERM .*permissions to access (the )?database/.test(reply.message)) {
    return new Fault('denied', 'This user is not permitted to use that database. Add it with ACL SETUSER.');
  }
  if (reply.message.startsWith('NOPERM')) {
    const rule = `+${name.toLowerCase().replace(' ', '|')}`;
    return new Fault('denied', `This Redis user is not permitted to run ${name}. Grant ${rule} with ACL SETUSER.`);
  }
  if (!UNKNOWN_COMMAND.test(reply.message)) return null;
  if (reply.message === NOT_FORWARDED) {
    return new Fault('unsupported', `This is twemproxy, which does not pass ${name} on. ${PROXY_ADVICE}`);
  }
  return new Fault(
    'unsupported',
    `This server has no ${name} command. If rename-command hides it in redis.conf, remove that line. On a hosted service, use its console instead.`,
  );
}

export const isMissingDatabase = (reply: Reply | undefined): boolean =>
  isError(reply) && /DB index|SELECT is not allowed|Only 0th database/.test(reply.message);

export function faultOf(error: Error, name: string, address: string): Fault {
  const refusal = refusalOf(error, name);
  if (refusal) return refusal;
  const is = (pattern: RegExp) => pattern.test(error.message);
  if (is(/^NOAUTH/)) return new Fault('password-required', `${address} needs a password.`);
  if (is(/^LOADING/)) return new Fault('busy', `${address} is still loading its data. Try again shortly.`);
  if (is(/^BUSY\b/)) return new Fault('busy', `${address} is busy running a script. Try again, or use SCRIPT KILL.`);
  if (is(/^MASTERDOWN/)) return new Fault('busy', `${address} has lost its primary, and serves no stale data.`);
  if (is(/^READONLY/)) return new Fault('rejected', `${address} is a read-only replica. Make changes on its primary.`);
  if (isMissingDatabase(error)) return new Fault('bad-request', `${address} has no database with that number.`);
  return new Fault('rejected', `${address} rejected ${name}: ${error.message.slice(0, 200)}`);
}

export const unexpectedReply = (name: string, address: string): Fault =>
  new Fault('bad-reply', `${address} gave a reply to ${name} that Redis would not give.`);

/** `[a, 1, b, 2]` as `[[a, 1], [b, 2]]`. */
export function pairsOf(flat: Reply | undefined): [Reply, Reply][] {
  if (!Array.isArray(flat)) return [];
  return Array.from({ length: flat.length >> 1 }, (_, at) => [flat[2 * at] ?? null, flat[2 * at + 1] ?? null]);
}
