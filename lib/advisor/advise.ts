import type { Advice, Finding } from '@/lib/model/advice';
import { severityRank } from '@/lib/model/alert';
import type { EngineName } from '@/lib/model/cluster';
import { isFault } from '@/lib/model/fault';
import type { Figure } from '@/lib/model/metrics';
import type { Check, Flaw } from './check';
import { balanceChecks } from './checks/balance';
import { connectionChecks } from './checks/connections';
import { exposureChecks } from './checks/exposure';
import { failureChecks } from './checks/failures';
import { heapChecks } from './checks/heap';
import { slabChecks } from './checks/slabs';
import { speedChecks } from './checks/speed';
import { trafficChecks } from './checks/traffic';
import { ifKnown, type NodeFacts } from './facts';
import { grouped } from './grouped';
import { answerMemory } from './memory-answer';
import { sizingBasisOf } from './sizing-basis';

const checks = [
  failureChecks,
  trafficChecks,
  speedChecks,
  slabChecks,
  heapChecks,
  connectionChecks,
  exposureChecks,
  balanceChecks,
].flat();

type Found = Flaw & { node: NodeFacts };
type Ranked = Pick<Flaw, 'severity' | 'effect'>;

const worstFirst = (a: Ranked, b: Ranked) => severityRank(b.severity) - severityRank(a.severity) || b.effect - a.effect;

/** One finding for all nodes, in the words of the worst. A fix that suits only some of them names those. */
function merge({ id, title }: Check, worst: Found, found: Found[]): Finding {
  const fixes = found.flatMap(({ fixes, node }) => fixes.map((fix) => ({ ...fix, address: node.address })));
  return {
    id,
    title,
    severity: worst.severity,
    effect: Math.min(1, worst.effect),
    advice: worst.advice,
    evidence: grouped(found, ({ evidence }) => evidence).map((same) => ({
      nodes: same.map(({ node }) => ({ id: node.id, address: node.address })),
      text: same[0].evidence,
    })),
    fixes: grouped(fixes, ({ text }) => text).map((same) => {
      const where = same.length < found.length ? ` (${same.map(({ address }) => address).join(', ')})` : '';
      return { purpose: `${same[0].purpose}${where}`, text: same[0].text };
    }),
    fixableLive: worst.fixableLive ?? false,
    ...(worst.keys && { keys: found.flatMap(({ keys = [] }) => keys) }),
  };
}

/** `gain` is what twice the memory would add to the hit ratio, by the census. */
export function advise(engine: EngineName, nodes: NodeFacts[], gain: Figure = null): Advice {
  const findings: Finding[] = [];
  const passed: string[] = [];
  const skipped: Advice['skipped'] = [];
  for (const check of checks.filter((each) => (each.engine ?? engine) === engine)) {
    const found: Found[] = [];
    const unknown: { reason: string; address: string }[] = [];
    const subjects = nodes.filter((node) => check.appliesTo?.(node, nodes) ?? true);
    for (const node of subjects) {
      try {
        const flaw = check.run(node, nodes);
        if (flaw) found.push({ ...flaw, node });
      } catch (error) {
        if (!isFault(error)) throw error;
        unknown.push({ reason: error.message, address: node.address });
      }
    }
    const [worst] = found.sort(worstFirst);
    if (worst) findings.push(merge(check, worst, found));
    else if (unknown.length < subjects.length) passed.push(check.subject);
    for (const same of grouped(unknown, ({ reason }) => reason)) {
      skipped.push({ check: check.subject, reason: same[0].reason, nodes: same.map(({ address }) => address) });
    }
  }
  const windows = nodes.flatMap(({ recent }) => ifKnown(recent)?.seconds ?? []);
  return {
    windowSec: windows.length ? Math.max(...windows) : null,
    memory: answerMemory(nodes, gain),
    findings: findings.sort(worstFirst),
    passed,
    skipped,
    sizing: sizingBasisOf(engine, nodes),
  };
}
