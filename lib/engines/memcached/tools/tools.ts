import { type MemoryLimit, type NodeTools, noTools, type SlabMover } from '@/lib/engines/node-tools';
import type { OwnTraffic } from '@/lib/engines/reading';
import { sentOnce } from '@/lib/engines/write-faults';
import { Fault } from '@/lib/model/fault';
import { predates } from '../identity';
import type { Link } from '../link';
import { replyFault } from '../reply-faults';
import { LINE, type Reply } from '../reply-reader';
import { figureOf, statsCommand } from '../stats';
import { consoleOf } from './console';

export const neverInMemcached = {
  disconnect: 'memcached has no command that disconnects a client.',
  slowLog: 'memcached keeps no slow log.',
  commandStats: 'memcached does not time its commands. Their counts are on the Stats tab.',
  latencyEvents: 'memcached has no latency monitor.',
};

/** Refusals that are not worded as errors. */
const REFUSAL = /^(BADCLASS|SAME|MEMLIMIT_\w+) /;

/** Sends a line, and gives the first word of the answer. */
function change<Word extends string>(link: Link, line: string, expected: Word[]): Promise<Word> {
  function* reply(): Reply<Word> {
    const answer = yield LINE;
    const word = expected.find((one) => one === answer.split(' ')[0]);
    if (word) return word;
    throw replyFault(answer.replace(REFUSAL, 'CLIENT_ERROR '), line);
  }
  return sentOnce('change', link.send({ request: `${line}\r\n`, reply: reply() }));
}

const MOVE_ANSWERS = { OK: 'started', BUSY: 'busy', NOSPARE: 'no-spare' } as const;

const slabMoverOf = (link: Link): SlabMover => ({
  start: async (from, to) =>
    MOVE_ANSWERS[await change(link, `slabs reassign ${from} ${to}`, ['OK', 'BUSY', 'NOSPARE'] as const)],
  async progress() {
    const stats = await link.send(statsCommand('general'));
    const moved = figureOf(stats.slabs_moved);
    if (moved === null) throw new Fault('unsupported', 'This server does not count the pages that it moves.');
    const evicted = figureOf(stats.slab_reassign_evictions_nomem);
    return { running: stats.slab_reassign_running === '1', moved, evicted };
  },
  async automove() {
    const mode = figureOf((await link.send(statsCommand('settings'))).slab_automove);
    return mode === null ? null : mode > 0;
  },
  setAutomove: async (on) => void (await change(link, `slabs automove ${on ? 1 : 0}`, ['OK'])),
});

const memoryLimitOf = (link: Link): MemoryLimit => ({
  minMegabytes: 8,
  belowUsed: 'memcached takes no new pages, so writes evict. It gives memory back only as pages fall empty.',
  toKeep: 'To keep it, change -m where memcached is started.',
  set: async (megabytes) => void (await change(link, `cache_memlimit ${megabytes}`, ['OK'])),
});

export async function memcachedTools(link: Link, own: OwnTraffic): Promise<NodeTools> {
  const { identity, settings } = await link.probed();
  const { kind } = identity;
  if (kind !== 'memcached') {
    const none = noTools(
      kind === 'restricted'
        ? "This server takes no administrative commands. Use its provider's console."
        : `This is ${kind}. List the memcached servers behind it as a cluster instead.`,
    );
    return { ...none, ...neverInMemcached, console: kind === 'twemproxy' ? none.console : consoleOf(link, own) };
  }
  return {
    ...neverInMemcached,
    slabMover:
      settings.slab_reassign === 'no'
        ? 'This server cannot move pages. Restart it with -o slab_reassign.'
        : slabMoverOf(link),
    memoryLimit: predates(identity, '1.4.27')
      ? 'This server has no "cache_memlimit" command. Restart it with another -m.'
      : memoryLimitOf(link),
    resetStats: async () => void (await change(link, 'stats reset', ['RESET'])),
    console: consoleOf(link, own),
  };
}
