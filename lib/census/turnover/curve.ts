import type { CensusCurve, CensusCurvePoint, WithheldSize } from '@/lib/model/census-curve';
import type { Figure } from '@/lib/model/metrics';
import { barelyEvicts, type Change, changeAt, type Watched, type Withheld } from './estimate';
import { sumOf } from './rows';
import { LARGER, SMALLER, type State } from './state';
import type { Turnover } from './turnover';

/** The sizes whose absence is explained. */
const NAMED = [0.5, 2, 4];
const MIN_READS = 100;
const MAX_GAINS = 10;

const isRead = (state: State): state is Watched => state.latest !== null && state.evidence.today.reads >= MIN_READS;
const isWithheld = (answer: Change | Withheld): answer is Withheld => 'reason' in answer;
const readsPerSec = ({ evidence: { today } }: Watched): number => today.reads / today.seconds;

/** What no wait will mend comes first, then the longest wait. */
function gravest(answers: Withheld[]): Withheld | undefined {
  const waitOf = ({ expectedAt }: Withheld) => expectedAt ?? Number.MAX_SAFE_INTEGER;
  return answers.find(({ learning }) => !learning) ?? answers.toSorted((a, b) => waitOf(b) - waitOf(a))[0];
}

/** The nodes count by their reads, and each must support the size. */
function pointAt(nodes: Watched[], factor: number): Omit<CensusCurvePoint, 'limitBytes'> | Withheld {
  const answers = nodes.map((node) => changeAt(node, factor));
  const withheld = gravest(answers.filter(isWithheld));
  if (withheld) return withheld;
  const total = sumOf(nodes, readsPerSec);
  const gains = new Map<string, number>();
  let hitRatio = 0;
  nodes.forEach((node, at) => {
    const change = answers[at] as Change;
    const { misses, reads } = node.evidence.today;
    const weight = readsPerSec(node) / total;
    hitRatio += weight * (1 - misses / reads + change.hitRatio);
    for (const [namespace, gain] of change.gains) gains.set(namespace, (gains.get(namespace) ?? 0) + weight * gain);
  });
  return {
    hitRatio: Math.min(1, Math.max(0, hitRatio)),
    gains: [...gains]
      .filter(([, gain]) => gain > 0)
      .sort(([, a], [, b]) => b - a)
      .slice(0, MAX_GAINS)
      .map(([namespace, gain]) => ({ namespace, hitRatio: gain })),
  };
}

/** Each size rests on a somewhat different past, which must not make more memory look worse. */
function level(points: CensusCurvePoint[], limitBytes: number): void {
  const today = points.findIndex((point) => point.limitBytes === limitBytes);
  const ratioAt = (at: number) => (points[at] as CensusCurvePoint).hitRatio;
  for (let at = today + 1; at < points.length; at++)
    (points[at] as CensusCurvePoint).hitRatio = Math.max(ratioAt(at), ratioAt(at - 1));
  for (let at = today - 1; at >= 0; at--)
    (points[at] as CensusCurvePoint).hitRatio = Math.min(ratioAt(at), ratioAt(at + 1));
}

function notesOn(nodes: Watched[]): string[] {
  const evicting = nodes.filter(({ evidence }) => !barelyEvicts(evidence.today));
  if (evicting.length === 0) return ['The cache has evicted next to nothing while it was watched.'];
  const notes = ['The curve assumes that the application stores a value again after a miss.'];
  if (evicting.some(({ latest }) => latest.policy?.endsWith('-lfu')))
    notes.push('Under LFU the estimate is rougher, and may be 5 points off.');
  return notes;
}

/** The hit ratio by the cluster's memory, with every node scaled alike, from the nodes that have censuses. */
export function curveOf(turnovers: Turnover[], clusterLimitBytes: Figure): CensusCurve {
  const states = turnovers.map(({ state }) => state);
  const starts = states.flatMap(({ evidence }) => evidence.since ?? []);
  const censuses = Math.max(0, ...states.map(({ evidence }) => evidence.censuses));
  const basis = { limitBytes: clusterLimitBytes || null, censuses, since: starts.length ? Math.min(...starts) : null };
  if (!clusterLimitBytes || states.some(({ latest }) => latest && !latest.limitBytes)) {
    const note = 'The cache has no memory limit, or does not report one, so there is no size to compare with.';
    return { ...basis, points: null, withheld: [], notes: [note] };
  }

  const sizeOf = (factor: number) => Math.round(factor * clusterLimitBytes);
  const nodes = states.filter(isRead);
  if (nodes.length === 0) {
    const reason = censuses < 2 ? 'The curve needs at least two censuses.' : 'Too few reads have been seen.';
    const withheld = NAMED.map((factor) => ({ limitBytes: sizeOf(factor), reason, learning: true, expectedAt: null }));
    return { ...basis, points: null, withheld, notes: [reason] };
  }

  const points: CensusCurvePoint[] = [];
  const withheld: WithheldSize[] = [];
  for (const factor of [...SMALLER, 1, ...LARGER]) {
    const point = { limitBytes: sizeOf(factor), ...pointAt(nodes, factor) };
    if (!('reason' in point)) points.push(point);
    else if (NAMED.includes(factor)) withheld.push(point);
  }
  level(points, sizeOf(1));
  return { ...basis, points, withheld, notes: notesOn(nodes) };
}
