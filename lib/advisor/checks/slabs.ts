import { ratio, sumKnown } from '@/lib/model/metrics';
import { PAGE_BYTES } from '@/lib/model/slab-layout';
import { countOf, formatBytes, formatDuration, formatPercent } from '@/lib/model/units';
import { type Check, isPrimary } from '../check';
import { cannotTell, figure, ifKnown, type NodeFacts, need, stat } from '../facts';
import { bestLayout, layoutOf } from '../growth-factor';

/** Less is not worth a restart, which empties the cache. */
const MIN_SAVED_SHARE = 0.1;
const MIN_SAVED_BYTES = 4 * PAGE_BYTES;
const OFTEN_REFUSED = 0.001;

const evicts = ({ recent }: NodeFacts) => Boolean(ifKnown(recent)?.evictionsPerSec);

const rounding: Check = {
  id: 'chunk-rounding',
  subject: 'Chunk rounding',
  title: 'Memory is lost to chunk rounding',
  run(node) {
    const [slabs, current] = [need(node.slabs), layoutOf(need(node.settings))];
    if (slabs.some(({ roundingBytes }) => roundingBytes === null)) cannotTell('The server does not report item sizes.');
    const { layout, tracked, bytesNow, savedBytes } = bestLayout(slabs, ifKnown(node.sizes) ?? {}, current);
    if (savedBytes < Math.max(MIN_SAVED_BYTES, bytesNow * MIN_SAVED_SHARE)) return null;
    const lost = sumKnown(slabs.map(({ roundingBytes }) => roundingBytes));
    const flags = `-f ${layout.factor} -n ${layout.minBytes}`;
    const source = tracked ? 'going by stats sizes' : "estimated from each class's mean size";
    const track = { purpose: 'Track real sizes, for a closer figure', text: '-o track_sizes' };
    return {
      severity: evicts(node) ? 'warning' : 'info',
      effect: savedBytes / bytesNow,
      evidence: `With -f ${current.factor}, rounding takes ${formatBytes(lost)} of ${formatBytes(bytesNow)}. ${flags} would save about ${formatBytes(savedBytes)}, ${source}.`,
      advice:
        "Each item takes the next chunk size up, and these sizes fit today's items better. It takes a restart, which empties the cache.",
      fixes: [{ purpose: 'Start memcached with', text: flags }, ...(tracked ? [] : [track])],
    };
  },
};

const automove: Check = {
  id: 'automove',
  subject: 'Slab automove',
  title: 'Slab automove is off',
  run(node) {
    const settings = need(node.settings);
    const canMove = stat(settings, 'slab_reassign') === 'yes';
    if (canMove && figure(settings, 'slab_automove') > 0) return null;
    const starved = node.evicting?.diagnosis.cause === 'slab-imbalance';
    const now = { purpose: 'Turn it on now', text: 'slabs automove 1' };
    return {
      severity: 'warning',
      effect: starved ? 1 : 0.05,
      evidence: `${canMove ? 'slab_automove is 0' : 'slab_reassign is off'}${starved ? ', and a class is starved of pages' : ''}.`,
      advice:
        'Pages stay with the class that first took them, so when sizes change one class evicts while others idle.',
      fixes: [...(canMove ? [now] : []), { purpose: 'Start memcached with', text: '-o slab_reassign,slab_automove=1' }],
      fixableLive: canMove,
    };
  },
};

const tooLarge: Check = {
  id: 'too-large',
  subject: 'Items refused as too large',
  title: 'Items were refused as too large',
  run(node) {
    const { stats, metrics } = need(node.poll);
    const refused = figure(stats, 'store_too_large');
    if (refused === 0) return null;
    const maxBytes = figure(need(node.settings), 'item_size_max');
    const share = ratio(refused, refused + figure(stats, 'cmd_set')) ?? 0;
    const mb = Math.ceil((2 * maxBytes) / PAGE_BYTES);
    // memcached does not start with -I above half of -m, or above 1 GB.
    const fits = mb <= 1024 && 2 * mb * PAGE_BYTES <= (metrics.limitBytes ?? 0);
    return {
      severity: share >= OFTEN_REFUSED ? 'warning' : 'info',
      effect: share,
      evidence: `${countOf(refused, 'write')} (${formatPercent(share)}) exceeded ${formatBytes(maxBytes)} since its counters began, at most ${formatDuration(metrics.uptimeSec)} ago.`,
      advice:
        'Such an item misses on every read. Compress or split it, or raise -I, which may be up to half of -m. The server does not say how large the items were.',
      fixes: fits ? [{ purpose: 'Start memcached with twice the limit', text: `-I ${mb}m` }] : [],
    };
  },
};

export const slabChecks = [rounding, automove, tooLarge].map(
  (check): Check => ({ ...check, engine: 'memcached', appliesTo: isPrimary }),
);
