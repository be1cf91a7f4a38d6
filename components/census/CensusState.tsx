import { CircleSlash, Hourglass, OctagonAlert } from 'lucide-react';
import { Empty } from '@/components/ui/Empty';
import { Notice } from '@/components/ui/Notice';
import { formatNear } from '@/components/ui/time';
import type { Census } from '@/lib/model/census';

/** Why a cluster has had no census, and when it will. */
export function NoCensus({ census: { off, problem, nextAt } }: { census: Census }) {
  if (problem) {
    return (
      <Empty icon={OctagonAlert} title="The census failed">
        {problem} {nextAt !== null && `The next try is at ${formatNear(nextAt)}.`}
      </Empty>
    );
  }
  if (off) {
    return (
      <Empty icon={CircleSlash} title="The census is off">
        {off}
      </Empty>
    );
  }
  return (
    <Empty icon={Hourglass} title="No census yet">
      A census reads a small sample of the keys, and no values. The first is due{' '}
      {nextAt === null ? 'once a node answers' : `at ${formatNear(nextAt)}`}.
    </Empty>
  );
}

/** Why the figures of an earlier census may be stale or partial. */
export function CensusNotices({ census: { off, problem } }: { census: Census }) {
  return (
    <>
      {problem && <Notice tone="warning">The last census was not complete. {problem}</Notice>}
      {off && <Notice>These figures are not renewed by themselves. {off}</Notice>}
    </>
  );
}
