import { pacer } from '@/lib/jobs/pacer';
import type { Holding } from '@/lib/model/not-cache';
import type { Matches } from '../bulk/list-matches';
import { NotCacheTally } from './tally';

const BATCH = 1000;

/** The jobs, logins and locks that deleting the matches would destroy. */
export async function notCacheAmong(
  { node, names, count, failure }: Matches,
  db: number | undefined,
  signal: AbortSignal,
): Promise<Holding[]> {
  const tally = new NotCacheTally(node.cache, db);
  const pause = pacer();
  for (const batch of names.batches(BATCH)) {
    signal.throwIfAborted();
    for (const key of batch) tally.add(key.toString('latin1'));
    await pause();
  }
  const whole = names.size === count && !failure;
  return [...tally.keys(Number(whole)), ...(await tally.jobs(whole))];
}
