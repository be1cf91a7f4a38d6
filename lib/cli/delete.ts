import { deleteMatch } from '@/lib/keyspace/bulk/delete-match';
import { deletionTarget } from '@/lib/keyspace/targeting/audit-targets';
import { DeletionResult, type MatchDeletion } from '@/lib/model/deletion';
import type { Job } from '@/lib/model/job';
import { deletionWarningOf, linesOf } from '@/lib/model/not-cache';
import { countOf, formatBytes, formatCount } from '@/lib/model/units';
import { runChange } from './change';
import { printJson, printLines } from './terminal';
import { reportShortfall, type Visit } from './visit';

function describePreview({ result, state, cluster }: Job): string[] {
  const { matched, bytes, sample, markers, notCache } = DeletionResult.parse(result);
  const size = bytes === null ? '' : ` (${formatBytes(bytes)})`;
  return [
    `Would delete ${state === 'done' ? '' : 'at least '}${countOf(matched, 'key')}${size} from ${cluster}.`,
    ...sample.map((name) => `  ${name}`),
    ...(matched > sample.length ? [`  and ${formatCount(matched - sample.length)} more`] : []),
    ...(markers?.sample.map(({ name, warning }) => `Warning, ${name}: ${warning}`) ?? []),
    ...linesOf(deletionWarningOf(notCache)),
  ];
}

function describeDeletion({ result, cluster }: Job): string[] {
  const { matched, deleted } = DeletionResult.parse(result);
  return [`Deleted ${formatCount(deleted)} of ${countOf(matched, 'matching key')} from ${cluster}.`];
}

export async function deleteKeys(
  visit: Visit,
  { json, ...request }: MatchDeletion & { json?: boolean },
): Promise<boolean> {
  const { cluster, scans, jobs } = visit;
  // Planned first in any case, so that a bad match is refused before anyone is asked.
  const dryPlan = deleteMatch(cluster, scans, { ...request, dryRun: true });
  const dryRun = () => visit.follow(jobs.start(dryPlan));
  const job = request.dryRun
    ? await dryRun()
    : await runChange(visit, {
        action: 'bulk-delete',
        target: deletionTarget({ body: request }),
        confirm: request.confirm,
        plan: (confirm) => deleteMatch(cluster, scans, { ...request, confirm }),
        preview: async () => {
          const found = await dryRun();
          await reportShortfall(visit, found);
          return describePreview(found);
        },
      });
  await (json ? printJson(job) : printLines((request.dryRun ? describePreview : describeDeletion)(job)));
  return reportShortfall(visit, job);
}
