import type { JobPlan } from '@/lib/jobs/job-run';
import type { ScanResult } from '@/lib/model/keys';
import type { SampleResult } from '@/lib/model/opening';
import { sampleNodes } from './sample-nodes';
import { type ScanWork, scanNodes } from './scan-node';
import type { Snapshot } from './snapshot';

const fillers = { scan: scanNodes, sample: sampleNodes };
export type ScanKind = keyof typeof fillers;

function resultOf(kind: ScanKind, { index, share }: Snapshot): ScanResult | SampleResult {
  return { keys: index.rows + index.unlisted, listed: index.rows, ...(kind === 'sample' && { share }) };
}

/** A job is remembered for longer than its snapshot, so once it ends it keeps the counts and lets go of the rest. */
export function scanPlan(kind: ScanKind, work: ScanWork | undefined, cluster: string): JobPlan {
  let final: ScanResult | undefined;
  return {
    kind,
    cluster,
    needs: 'inspector',
    result: () => (work ? resultOf(kind, work.snapshot) : final),
    async run(job) {
      if (!work) return;
      const { snapshot } = work;
      snapshot.filling = true;
      try {
        await fillers[kind](job, work);
      } finally {
        snapshot.filling = false;
        final = resultOf(kind, snapshot);
        work = undefined;
      }
    },
  };
}
