import type { JobRun } from '@/lib/jobs/job-run';
import type { Snapshot } from '@/lib/keyspace/snapshot';
import type { KeySelection } from '@/lib/model/keys';

const columns = ['name', 'node', 'type', 'bytes', 'ttlSec', 'idleSec', 'slab', 'id'] as const;

/** A snapshot's rows as a table. CSV has no place for a remark, so the file's name says when keys are missing. */
export async function keyList(snapshot: Snapshot, scan: JobRun, selection: KeySelection) {
  const whole = scan.state === 'done' && !snapshot.partial;
  const selected = await snapshot.rows(selection);
  function* rows() {
    for (const row of selected) {
      const key = snapshot.index.key(row);
      yield columns.map((column) => key[column]);
    }
  }
  return { name: `${snapshot.cluster}-keys${whole ? '' : '-partial'}.csv`, columns, rows: rows() };
}
