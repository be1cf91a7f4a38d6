import type { CacheNode } from '@/lib/engines/cache-node';
import { Fault } from '@/lib/model/fault';
import {
  type AutomoveRequest,
  type DisconnectRequest,
  MB,
  type MemoryLimitRequest,
  type Outcome,
} from '@/lib/model/tools';
import { formatBytes } from '@/lib/model/units';
import { toolOf } from './offered';

const done = (summary: string): Outcome => ({ summary, complete: true });

export async function setAutomove(cache: CacheNode, { on }: AutomoveRequest): Promise<Outcome> {
  const mover = await toolOf(cache, 'slabMover');
  await mover.setAutomove(on);
  if ((await mover.automove()) === on) return done(`Automove is ${on ? 'on' : 'off'} until the server restarts.`);
  return { summary: 'The server accepted the change, but its settings do not show it.', complete: false };
}

export async function setMemoryLimit(cache: CacheNode, request: MemoryLimitRequest): Promise<Outcome> {
  const limit = await toolOf(cache, 'memoryLimit');
  const wanted = request.megabytes * MB;
  if (request.megabytes < limit.minMegabytes) {
    throw new Fault('bad-request', `This server takes no limit below ${limit.minMegabytes} MB.`);
  }
  const { usedBytes, limitBytes: before } = (await cache.read()).gauges;
  if (usedBytes !== null && wanted < usedBytes && !request.belowUsed) {
    throw new Fault(
      'conflict',
      `Nothing was changed: ${formatBytes(wanted)} is below the ${formatBytes(usedBytes)} in use. ${limit.belowUsed} To accept that, send belowUsed.`,
    );
  }
  await limit.set(request.megabytes);
  const after = (await cache.read()).gauges.limitBytes;
  if (after !== wanted) {
    return {
      summary: `The server accepted the change, but reports a limit of ${formatBytes(after)}.`,
      complete: false,
    };
  }
  const was = before === null ? 'there was none' : `it was ${formatBytes(before)}`;
  return done(`The limit is ${formatBytes(after)} until the server restarts; ${was}. ${limit.toKeep}`);
}

export async function resetStats(cache: CacheNode): Promise<Outcome> {
  await (await toolOf(cache, 'resetStats'))();
  return done("The server's counters start again from 0.");
}

export async function disconnectClient(cache: CacheNode, { id, address }: DisconnectRequest): Promise<Outcome> {
  const disconnect = await toolOf(cache, 'disconnect');
  if ((await cache.connections()).some((client) => client.id === id && client.own)) {
    throw new Fault('bad-request', "That is Cachescope's own connection, which it would only open again.");
  }
  if (await disconnect(id, address)) return done(`Disconnected ${address}.`);
  throw new Fault('not-found', 'That client is no longer connected.');
}
