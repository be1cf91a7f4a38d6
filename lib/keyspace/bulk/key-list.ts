import type { JobRun } from '@/lib/jobs/job-run';
import { keyNameOf } from '@/lib/model/key-name';
import type { KeySelection } from '@/lib/model/keys';
import type { Snapshot } from '../scanning/snapshot';

const BATCH = 1000;
const columns = ['name', 'node', 'type', 'bytes', 'ttlSec', 'idleSec', 'slab', 'id'] as const;

/** A snapshot's rows as a table. CSV has no place for a remark, so the file's name says when keys are missing. */
export async function keyList(snapshot: Snapshot, scan: JobRun, selection: KeySelection) {
  const whole = scan.state === 'done' && !snapshot.partial;
  const remark = `${snapshot.share === 1 ? '' : '-sample'}${whole ? '' : '-partial'}`;
  const selected = await snapshot.rows(selection);
  async function* batches() {
    for (let at = 0; at < selected.length; at += BATCH) {
      const rows = selected.subarray(at, at + BATCH);
      await snapshot.facts.complete(rows);
      const keys = [...rows]
        .filter((row) => !snapshot.index.isDeleted(row))
        .map((row) => snapshot.index.key(row, keyNameOf));
      yield keys.map((key) => columns.map((column) => key[column]));
    }
  }
  return { name: `${snapshot.cluster}-keys${remark}.csv`, columns, batches: batches() };
}
