import { keyNameOf } from '@/lib/model/key-name';
import { type Key, type KeySort, NEVER_EXPIRES, type ScanRequest, ScanResult } from '@/lib/model/keys';
import { countOf, formatCount, UNKNOWN } from '@/lib/model/units';
import { watchEvicted } from '@/lib/monitor/evicted-meanwhile';
import { jsonText, print, tell } from './terminal';
import { reportShortfall, type Visit } from './visit';

const BATCH = 1000;

export interface KeysOptions extends Pick<ScanRequest, 'match' | 'db'> {
  json?: boolean;
  long?: boolean;
  sort?: KeySort;
  limit?: number;
}

const longLineOf = ({ node, type, bytes, ttlSec, name }: Key) =>
  [node, type, bytes, ttlSec === NEVER_EXPIRES ? 'never' : ttlSec, name].map((cell) => cell ?? UNKNOWN).join('\t');

/** Prints in batches, as fast as the reader takes them, so that millions of keys are never one string. */
export async function listKeys(visit: Visit, { match, db, json, long, sort, limit }: KeysOptions): Promise<boolean> {
  const { cluster, scans, signal } = visit;
  const evictedSince = await watchEvicted(cluster.primaries);
  const job = await visit.follow(scans.start(cluster, { match, db, sizes: false, reuse: false }));
  const snapshot = scans.snapshot(job.id);
  const { index, facts } = snapshot;
  signal.addEventListener('abort', () => facts.close());
  const rows = signal.aborted ? new Uint32Array() : (await snapshot.rows({ sort })).subarray(0, limit);

  let printed = 0;
  let undescribed = 0;
  let reading = !json || (await print(`{"job":${jsonText(job)},"keys":[`));
  for (let at = 0; at < rows.length && reading && !signal.aborted; at += BATCH) {
    const batch = rows.subarray(at, at + BATCH);
    if (json || long) await facts.complete(batch);
    const keys = Array.from(
      batch.filter((row) => !index.isDeleted(row)),
      (row) => index.key(row, keyNameOf),
    );
    if (json || long) undescribed += keys.filter(({ bytes, ttlSec }) => bytes === null && ttlSec === null).length;
    const lines = json
      ? keys.map((key, place) => `${printed + place ? ',' : ''}\n${jsonText(key)}`)
      : keys.map((key) => `${long ? longLineOf(key) : key.name}\n`);
    reading = await print(lines.join(''));
    printed += keys.length;
  }
  if (json && reading) await print('\n]}\n');

  const { keys: found, listed } = ScanResult.parse(job.result);
  const gaps = [
    listed < found && `Only ${formatCount(listed)} of ${countOf(found, 'key')} fit in keys.memoryBudget.`,
    undescribed > 0 && `The servers gave no size or TTL for ${countOf(undescribed, 'key')}.`,
    signal.aborted && `Stopped after printing ${formatCount(printed)} of the ${countOf(found, 'key')} found.`,
  ].filter((gap) => gap !== false);
  const whole = await reportShortfall(visit, job);
  const { note } = signal.aborted ? { note: null } : await evictedSince();
  await tell(note ? [...gaps, note] : gaps);
  return whole && gaps.length === 0;
}
