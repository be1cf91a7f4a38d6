import type { Mark } from '@/lib/model/history';
import type { Job } from '@/lib/model/job';
import { FlushResult } from '@/lib/model/keys';
import { countOf } from '@/lib/model/units';

/** A mark that may concern several nodes; with none, the whole cluster. */
export type NodesMark = Omit<Mark, 'node'> & { nodes: string[] };

function flushMark({ nodes, startedAt, result }: Job, endedAt: number): NodesMark | null {
  const flushed = nodes.filter(({ ok }) => ok).map(({ id }) => id);
  if (flushed.length === 0) return null;
  const delayMs = 1000 * (FlushResult.safeParse(result).data?.delaySec ?? 0);
  const share = `${flushed.length < nodes.length ? `${flushed.length} of ` : ''}${countOf(nodes.length, 'node')}`;
  const label = `${delayMs ? 'Delayed flush of' : 'Flushed'} ${share}`;
  return { kind: 'flush', time: startedAt + delayMs, endTime: endedAt + delayMs, label, nodes: flushed, alertId: null };
}

function deletionMark({ nodes, startedAt, state }: Job, endTime: number): NodesMark | null {
  const deleted = nodes.reduce((sum, { count = 0 }) => sum + count, 0);
  if (deleted < 2) return null;
  const label = `Deleted ${countOf(deleted, 'key')}${state === 'done' ? '' : ` (${state})`}`;
  const holders = nodes.filter(({ count }) => count).map(({ id }) => id);
  return { kind: 'deletion', time: startedAt, endTime, label, nodes: holders, alertId: null };
}

/** The mark of an ended flush or bulk deletion that changed something. Viewers see it, so it names no key. */
export function markOfJob(job: Job): NodesMark | null {
  if (job.endedAt === null) return null;
  if (job.kind === 'flush') return flushMark(job, job.endedAt);
  return job.kind === 'deletion' ? deletionMark(job, job.endedAt) : null;
}
