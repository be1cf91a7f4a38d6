import { Fault, isFault } from '@/lib/model/fault';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import type { Copied, KeyCopy } from './key-writer';

export const changedMeanwhile = () =>
  new Fault('conflict', 'The value has changed since it was read. Nothing was written.');
export const alreadyThere = () => new Fault('conflict', 'A key with this name already exists. Nothing was written.');
export const keptChanging = () =>
  new Fault('conflict', 'The key kept changing while it was being written. Nothing was written. Try again.');

export const missing = (version?: string) =>
  version === undefined
    ? new Fault('not-found', 'There is no such key. Nothing was written.')
    : new Fault('conflict', 'The key has expired or been deleted since it was read. Nothing was written.');

export function checkTtl(ttlSec: number | undefined): void {
  if (ttlSec === undefined || ttlSec === NEVER_EXPIRES || (Number.isSafeInteger(ttlSec) && ttlSec > 0)) return;
  throw new Fault('bad-request', 'A TTL is a whole number of seconds, 1 or more.');
}

/** A change whose answer was lost is never sent again, so the operator must hear that its outcome is open. */
export async function sentOnce<T>(what: string, change: Promise<T>): Promise<T> {
  try {
    return await change;
  } catch (error) {
    if (!isFault(error, 'timeout', 'disconnected', 'bad-reply', 'too-large')) throw error;
    throw new Fault(error.code, `${error.message} The ${what} may have happened, and was not sent again.`);
  }
}

export const tooLargeToCopy = (maxBytes: number) => ({ problem: `The value is larger than ${maxBytes} bytes.` });

/** For work on one key, where its problem is the failure of the whole. null for a missing key. */
export function wholeCopy(copied: Copied | undefined): KeyCopy | null {
  if (copied && 'problem' in copied) throw new Fault('rejected', `${copied.problem} Nothing was changed.`);
  return copied ?? null;
}
