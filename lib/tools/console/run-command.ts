import type { CacheNode } from '@/lib/engines/cache-node';
import { type Actor, includesRole } from '@/lib/model/access';
import { Fault } from '@/lib/model/fault';
import type { ConsoleReply, ConsoleRequest } from '@/lib/model/tools';
import { toolOf } from '../offered';
import { checkArguments } from './arguments';
import { wordsOf } from './command-line';
import { findCommand } from './find-command';

/** `requireWritable` is called before a change, and may throw. */
export async function runCommand(
  cache: CacheNode,
  actor: Actor,
  { line, db }: ConsoleRequest,
  requireWritable = () => {},
): Promise<ConsoleReply> {
  const words = wordsOf(line);
  const terminal = await toolOf(cache, 'console');
  const found = findCommand(await terminal.commands(), words);
  if (!found) {
    throw new Fault('bad-request', "That is not on the console's list of commands for this node. Nothing was sent.");
  }
  if (!found.command) throw new Fault('bad-request', `Refused: ${found.name} ${found.why}`);
  const { name, needs } = found.command;
  if (!includesRole(actor.role, needs)) {
    throw new Fault('forbidden', `${name} needs the ${needs} role; ${actor.name} has the ${actor.role} role.`);
  }
  if (needs === 'operator') requireWritable();
  return terminal.run(checkArguments(found.command, found.args), db);
}
