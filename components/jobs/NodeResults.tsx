import { CircleCheck, OctagonAlert } from 'lucide-react';
import { useCluster } from '@/lib/client/use-clusters';
import type { NodeOutcome } from '@/lib/model/job';
import classes from './jobs.module.css';

interface NodeResultsProps {
  outcomes: NodeOutcome[];
  /** What a node that did its part did: "Flushed", "3 keys deleted". */
  describe: (outcome: NodeOutcome) => string;
}

const failureOf = ({ error }: NodeOutcome) =>
  error?.code === 'cancelled' ? error.message : `Failed: ${error?.message ?? 'no reason was given.'}`;

/** What each node did, with the failures first. */
export function NodeResults({ outcomes, describe }: NodeResultsProps) {
  const addresses = new Map(useCluster().nodes.map(({ id, address }) => [id, address]));
  if (outcomes.length === 0) return null;
  return (
    <ul className={classes.results} aria-label="Result for each node">
      {outcomes
        .toSorted((a, b) => Number(a.ok) - Number(b.ok) || a.id.localeCompare(b.id))
        .map((outcome) => (
          <li key={outcome.id} data-failed={!outcome.ok || undefined}>
            {outcome.ok ? <CircleCheck size={15} aria-hidden /> : <OctagonAlert size={15} aria-hidden />}
            <span className={classes.address}>{addresses.get(outcome.id) ?? outcome.id}</span>
            <span className={classes.outcome}>
              {outcome.ok ? describe(outcome) : failureOf(outcome)}
              {!outcome.ok && outcome.count ? ` ${describe(outcome)} before that.` : null}
            </span>
          </li>
        ))}
    </ul>
  );
}
