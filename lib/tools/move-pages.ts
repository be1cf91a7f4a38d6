import { setTimeout as sleep } from 'node:timers/promises';
import type { CacheNode } from '@/lib/engines/cache-node';
import { Fault, isFault } from '@/lib/model/fault';
import type { PageMove, PageMoveRequest } from '@/lib/model/tools';
import { countOf, formatCount } from '@/lib/model/units';
import { toolOf } from './offered';

/** Below the 60 s after which most proxies give up on a request. */
const PATIENCE_MS = 45_000;
const PAUSE_MS = 20;

/** Moves pages one by one, and counts a page only once the server says that its move has ended. */
export async function movePages(
  cache: CacheNode,
  { from, to, pages }: PageMoveRequest,
  patienceMs = PATIENCE_MS,
): Promise<PageMove> {
  if (from === to) throw new Fault('bad-request', 'Pages move between two different classes.');
  const mover = await toolOf(cache, 'slabMover');
  const deadline = performance.now() + patienceMs;
  const first = await mover.progress();
  let latest = first;
  let moved = 0;

  async function mayWait(): Promise<boolean> {
    await sleep(PAUSE_MS);
    return performance.now() < deadline;
  }

  /** Gives the reason if the page did not move. */
  async function moveOne(): Promise<Fault | null> {
    let answer = await mover.start(from, to);
    while (answer === 'busy') {
      if (!(await mayWait())) return new Fault('busy', 'The server stayed busy with another move.');
      latest = await mover.progress();
      answer = await mover.start(from, to);
    }
    if (answer === 'no-spare') return new Fault('rejected', `Class ${from} has no page to spare: it keeps its last.`);
    const before = latest.moved;
    for (;;) {
      latest = await mover.progress();
      if (latest.moved !== before && !latest.running) return null;
      if (!(await mayWait())) return new Fault('busy', 'Time ran out with a page under way, which may still move.');
    }
  }

  let stop: Fault | null = null;
  while (!stop && moved < pages) {
    stop = await moveOne().catch((error) => (isFault(error) ? error : Promise.reject(error)));
    if (stop) break;
    moved++;
    if (moved < pages && performance.now() > deadline)
      stop = new Fault('busy', 'Time ran out. Ask again for the rest.');
  }
  if (stop && moved === 0) throw new Fault(stop.code, `No page has moved. ${stop.message}`);

  const evicted =
    first.evicted === null || latest.evicted === null ? null : Math.max(0, latest.evicted - first.evicted);
  const count = stop ? `${formatCount(moved)} of ${countOf(pages, 'page')}` : countOf(moved, 'page');
  const cost = evicted === null ? '' : `, which evicted ${countOf(evicted, 'live item')}`;
  const summary = `Moved ${count} from class ${from} to class ${to}${cost}. ${stop?.message ?? ''}`.trim();
  return { summary, complete: !stop, moved, evicted };
}
