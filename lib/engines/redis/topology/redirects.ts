import type { Sender, SendOptions } from '@/lib/engines/redis/connection';
import { type Command, command, isError, type Reply } from '@/lib/engines/redis/replies';

/** Where a MOVED or ASK reply points, as `host:port`; null for any other reply. */
export function redirectOf(reply: Reply | undefined, from: string): string | null {
  const [, target] = (isError(reply) && /^(?:MOVED|ASK) \d+ (\S*:\d+)$/.exec(reply.message)) || [];
  if (!target) return null;
  // With no host, it means the one that was asked.
  return /^:\d+$/.test(target) ? `${from.replace(/^\[|\]?:\d+$/g, '')}${target}` : target;
}

const withoutAsking = (replies: Reply[]) => replies.filter((_, at) => at % 2 === 1);

/**
 * Sends commands that each name a key. A node that is importing a slot already holds some of its keys, yet answers
 * MOVED unless ASKING comes first. A command that was redirected did not run, so none runs twice.
 */
export async function sendKeyed(connection: Sender, commands: Command[], options: SendOptions) {
  const replies = await connection.send(commands, options);
  const wasMoved = (reply: Reply | undefined) => isError(reply) && reply.message.startsWith('MOVED ');
  const moved = commands.filter((_, at) => wasMoved(replies[at]));
  if (moved.length === 0) return replies;
  const asking = moved.flatMap(({ found, ...sent }): Command[] => [
    command('ASKING'),
    { ...sent, found: found && ((reply, pipeline) => found(reply, withoutAsking(pipeline))) },
  ]);
  const again = withoutAsking(await connection.send(asking, options));
  return replies.map((reply) => (wasMoved(reply) ? (again.shift() ?? null) : reply));
}
