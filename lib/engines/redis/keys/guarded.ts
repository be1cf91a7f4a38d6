import { createHash } from 'node:crypto';
import { sentOnce } from '@/lib/engines/write-faults';
import { Fault } from '@/lib/model/fault';
import type { Sender } from '../connection';
import { type Command, isError, numberOf, type Reply, refusalOf, unexpectedReply } from '../replies';
import { sendKeyed } from '../topology/redirects';
import { writeFault } from './watched';

/** A read of the key, and the answer that a change rests on. With `anyValue`, there need only still be one. */
export interface Guard {
  args: Command['args'];
  reply: Reply;
  anyValue?: boolean;
}

/**
 * ARGV is a run of steps: what to expect (`write` for a write), a count of arguments, a command and its arguments after
 * the key. The reply is the outcome, the commands that ran, how many of them were reads, and whether the key exists.
 */
const SCRIPT = `
local at, ran, reads, exists = 1, 0, 0, 1
while at <= #ARGV do
  local expected, last = ARGV[at], at + 2 + tonumber(ARGV[at + 1])
  local reply = redis.pcall(ARGV[at + 2], KEYS[1], unpack(ARGV, at + 3, last))
  ran = ran + 1
  if type(reply) == 'table' and reply.err then return {reply, ran, reads, exists} end
  if expected ~= 'write' then
    reads = reads + 1
    while type(reply) == 'table' do reply = reply.ok or reply[1] end
    if type(reply) == 'number' then reply = string.format('%.0f', reply) end
    if reads == 1 and reply == 'none' then exists = 0 end
    local seen = reply and (expected == 'any' and 'any' or redis.sha1hex(reply)) or 'nothing'
    if seen ~= expected then return {0, ran, reads, exists} end
  end
  at = last + 1
end
return {1, ran, reads, exists}`;

function expectationOf({ reply, anyValue }: Guard): string {
  let first = reply;
  while (Array.isArray(first)) first = first[0] ?? null;
  if (first === null) return 'nothing';
  if (anyValue) return 'any';
  // SHA-1 is the only digest that scripts have.
  return createHash('sha1')
    .update(Buffer.isBuffer(first) ? first : String(first))
    .digest('hex');
}

const argvOf = (expected: string, [name, _key, ...rest]: Command['args']) => [expected, rest.length, name, ...rest];

function trafficOf(reply: Reply) {
  const [, ops = 0, reads = 0, exists = 0] = Array.isArray(reply) ? reply.map((part) => numberOf(part) ?? 0) : [];
  return { ops, hits: exists ? reads : 0, misses: exists ? 0 : reads };
}

/**
 * Runs `commands` only if the key's type and the answers to `guards` are unchanged, in one step on the server. Unlike
 * WATCH, it is not put off by changes to the rest of the key. Gives false if they have changed, and the refusal where
 * scripts cannot run.
 */
export async function changeGuarded(
  sender: Sender,
  { key, db, type }: { key: Buffer; db: number; type: string | null },
  guards: Guard[],
  commands: Command[],
): Promise<boolean | Fault> {
  const checks: Guard[] = [{ args: ['TYPE', key], reply: Buffer.from(type ?? 'none') }, ...guards];
  const argv = [
    ...checks.flatMap((guard) => argvOf(expectationOf(guard), guard.args)),
    ...commands.flatMap(({ args }) => argvOf('write', args)),
  ];
  const script: Command = { args: ['EVAL', SCRIPT, 1, key, ...argv], nested: trafficOf };
  const [reply] = await sentOnce('change', sendKeyed(sender, [script], { db }));
  const refusal = refusalOf(reply, 'EVAL');
  if (refusal) {
    const why = 'Other clients keep changing this key, and only a script can then change one member safely.';
    return new Fault('conflict', `${why} ${refusal.message} Nothing was written.`);
  }
  const outcome = Array.isArray(reply) ? reply[0] : reply;
  if (isError(outcome)) throw writeFault(outcome, commands[0]?.args[0] ?? 'EVAL', sender.address);
  if (typeof outcome !== 'number') throw unexpectedReply('EVAL', sender.address);
  return outcome === 1;
}
