import { z } from 'zod';
import { formatDuration } from './units';

/** memcached keeps one flush time, so each flush undoes what is left of the one before. */
export const EarlierFlush = z.object({
  dueInSec: z.number().nullable().describe('When a delayed flush is pending, which the next flush replaces'),
  unreclaimed: z.boolean().describe('Flushed keys may still be in memory, which a delayed flush brings back'),
});
export type EarlierFlush = z.infer<typeof EarlierFlush>;

export const EarlierFlushes = z.object({
  nodes: z
    .array(EarlierFlush.extend({ id: z.string() }))
    .describe('The primaries that can delay a flush, and answered'),
});
export type EarlierFlushes = z.infer<typeof EarlierFlushes>;

export const revives = (earlier: EarlierFlush | null | undefined, delaySec = 0): boolean =>
  delaySec > 0 && earlier?.unreclaimed === true;

/** What a flush would do to the one before it, if anything. */
export function flushWarning(earlier: EarlierFlush | null | undefined, delaySec = 0): string | null {
  if (revives(earlier, delaySec)) {
    return 'Keys of an earlier flush may still be in memory, and a delayed flush makes them readable again until it is due. Wait until memcached has reclaimed them, or flush without a delay.';
  }
  if (earlier?.dueInSec == null) return null;
  const effect = delaySec ? 'takes its place' : 'cancels it, so keys written from now on will stay';
  return `A delayed flush is due in ${formatDuration(earlier.dueInSec)}. memcached keeps one flush time: this flush ${effect}.`;
}

/** The databases that hold keys, as "databases 0 and 2"; null if there is none but 0. */
export function namesOfDatabases(databases: { db: number; keys: number }[]): string | null {
  const used = databases.filter(({ keys }) => keys > 0).map(({ db }) => String(db));
  if (used.every((db) => db === '0')) return null;
  return `${used.length > 1 ? 'databases' : 'database'} ${new Intl.ListFormat('en-GB').format(used)}`;
}
