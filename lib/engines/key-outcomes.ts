import { Fault, isFault } from '@/lib/model/fault';

/** What became of one key of a request: it was there, it was not, it is on another node, or that is unknown. */
export type KeyOutcome = boolean | { movedTo: string } | null;

/** A request that was not done for all of its keys. It keeps what is known of each, in their order. */
export const withOutcomes = (fault: Fault, outcomes: KeyOutcome[]): Fault =>
  Object.assign(new Fault(fault.code, fault.message), { outcomes });

export const outcomesOf = (error: unknown): KeyOutcome[] =>
  isFault(error) && 'outcomes' in error ? (error.outcomes as KeyOutcome[]) : [];

export const movedToOf = (outcome: KeyOutcome | undefined): string | null =>
  typeof outcome === 'object' && outcome !== null ? outcome.movedTo : null;

export const movedFault = (address: string, movedTo: string, outcomes: KeyOutcome[] = [{ movedTo }]): Fault =>
  withOutcomes(new Fault('conflict', `${address} says that a key belongs to ${movedTo}.`), outcomes);
