import type { FactName } from '@/lib/engines/cache-node';
import type { JobRun } from '@/lib/jobs/job-run';
import type { ScanRequest } from '@/lib/model/keys';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import type { KeyIndex } from './index/key-index';
import type { Matcher } from './matcher';

const DESCRIBE_BATCH = 500;
const facts: FactName[] = ['bytes', 'type', 'ttl', 'idle'];

export interface NodeScan {
  job: JobRun;
  index: KeyIndex;
  request: ScanRequest;
  matcher: Matcher | undefined;
}

/** Lists one node into the index; then, if its listing has only names, asks for the rest. */
export async function scanNode({ id, cache }: WatchedNode, scan: NodeScan, tally: { count?: number }): Promise<void> {
  const { job, index, request, matcher } = scan;
  const node = index.nodeIds.indexOf(id);
  const undescribed: number[] = [];
  const describeLater = !cache.listsFacts && request.sizes;
  tally.count = 0;
  await cache.listKeys({ db: request.db, prefix: matcher?.prefix, signal: job.signal }, (key) => {
    job.progress.done++;
    if (matcher && !matcher.test(key.source, key.start, key.end)) return;
    const row = index.add(key, node);
    if (row < 0) return;
    tally.count = (tally.count ?? 0) + 1;
    if (describeLater) undescribed.push(row);
  });

  for (let at = 0; at < undescribed.length; at += DESCRIBE_BATCH) {
    job.signal.throwIfAborted();
    const rows = undescribed.slice(at, at + DESCRIBE_BATCH);
    const names = rows.map((row) => index.name(row));
    const answers = await cache.describeKeys(names, { db: request.db, facts });
    for (const [position, row] of rows.entries()) {
      const answer = answers[position];
      if (answer) index.describe(row, answer);
      else index.delete(row);
    }
  }
}
