import type { Parcel } from './ledger';

/** The later parcels that can share a message with `first`. None overtakes earlier news of its own node. */
export function companionsOf(first: Parcel, later: Parcel[]): Parcel[] {
  const seen = new Set([first.alert.node]);
  return later.filter(({ kind, alert }) => {
    if (alert.cluster !== first.alert.cluster || alert.rule !== first.alert.rule || seen.has(alert.node)) return false;
    seen.add(alert.node);
    return kind === first.kind;
  });
}

/** Long enough for nodes that fire two polls apart. */
export const groupWaitOf = (pollMs: number): number => Math.min(Math.max(2.5 * pollMs, 1000), 150_000);
