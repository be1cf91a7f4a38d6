import type { Figure } from '@/lib/model/metrics';
import { formatBytes, formatCount, formatShort } from '@/lib/model/units';
import { type Check, holdsItems, isPrimary } from '../check';
import { dialects } from '../dialects';
import { cannotTell, ifKnown, type NodeFacts, need } from '../facts';

const UNEVEN = 1.5;
const ALONE = 'No other node gave a figure to compare with.';

interface Measure extends Pick<Check, 'id' | 'subject' | 'title'> {
  read(node: NodeFacts): Figure;
  /** Below this, chance explains a difference. */
  least: number;
  format(figure: Figure): string;
  advice: string;
}

const uneven = ({ read, least, format, advice, ...names }: Measure): Check => ({
  ...names,
  appliesTo: (node, all) => isPrimary(node) && all.filter(isPrimary).length > 1,
  run(node, all) {
    need(node.poll);
    const own = read(node) ?? cannotTell('The node has no such figure.');
    const others = all.filter((each) => each !== node && isPrimary(each)).flatMap((each) => read(each) ?? []);
    if (others.length === 0) cannotTell(ALONE);
    const mean = others.reduce((sum, figure) => sum + figure) / others.length;
    if (own < least || own < mean * UNEVEN) return null;
    return {
      severity: 'warning',
      effect: (own - mean) / (own + mean * others.length),
      evidence: `${format(own)}, against a mean of ${format(mean)} on the others.`,
      advice,
      fixes: [],
    };
  },
});

const load = uneven({
  id: 'uneven-load',
  subject: 'Load across nodes',
  title: 'Some nodes take more of the traffic',
  read: ({ recent }) => ifKnown(recent)?.opsPerSec ?? null,
  least: 100,
  format: (figure) => `${formatShort(figure)} commands/s`,
  advice: 'The usual causes are a hot key, which a capture names, and clients with different lists of servers.',
});

const items = uneven({
  id: 'uneven-items',
  subject: 'Items across nodes',
  title: 'Some nodes hold more of the items',
  read: ({ poll }) => ifKnown(poll)?.metrics.items ?? null,
  least: 1000,
  format: (figure) => `${formatCount(figure)} items`,
  advice: "Unless a node has just restarted, compare the clients' server lists and weights, or the slots of each node.",
});

const limits: Check = {
  id: 'uneven-limits',
  subject: 'Limits across nodes',
  title: 'Some nodes have less memory',
  appliesTo: load.appliesTo,
  run(node, all) {
    const own = need(node.poll).metrics.limitBytes;
    const known = all.filter(isPrimary).flatMap(({ poll }) => ifKnown(poll) ?? []);
    if (known.length < 2) cannotTell(ALONE);
    const most = Math.max(...known.map(({ metrics }) => metrics.limitBytes ?? 0));
    if (own === null || own * UNEVEN > most) return null;
    const text = dialects[node.engine].memoryLimit(Math.ceil(most / 2 ** 20));
    return {
      severity: ifKnown(node.recent)?.evictionsPerSec ? 'warning' : 'info',
      effect: (1 - own / most) / known.length,
      evidence: `Its limit is ${formatBytes(own)}; the largest is ${formatBytes(most)}.`,
      advice: 'Unless the clients weight nodes by size, the small ones evict first.',
      fixes: [{ purpose: 'Match the largest, if the host has room', text }],
      fixableLive: true,
    };
  },
};

const versions: Check = {
  id: 'mixed-versions',
  subject: 'Versions across nodes',
  title: 'Nodes run different versions',
  appliesTo: (node, all) => holdsItems(node) && all.filter(holdsItems).length > 1,
  run(node, all) {
    const own = need(node.poll).version ?? cannotTell('The server does not report its version.');
    const known = all.filter(holdsItems).flatMap(({ poll }) => ifKnown(poll)?.version ?? []);
    if (known.length < 2) cannotTell(ALONE);
    const newest = known.sort((a, b) => a.localeCompare(b, 'en', { numeric: true })).at(-1);
    if (own === newest) return null;
    return {
      severity: 'info',
      effect: 0,
      evidence: `It runs ${own}; the newest here is ${newest}.`,
      advice: 'Defaults and commands differ between versions. Upgrade the older nodes, one at a time.',
      fixes: [],
    };
  },
};

export const balanceChecks = [load, items, limits, versions];
