import { route } from '@/lib/http/api/route';
import { deleteMatch } from '@/lib/keyspace/bulk/delete-match';
import { deleteSelection } from '@/lib/keyspace/removal/delete-keys';
import { deletionTarget } from '@/lib/keyspace/targeting/audit-targets';
import { DeletionRequest } from '@/lib/model/deletion';
import { Job } from '@/lib/model/job';

export const POST = route(
  {
    summary: 'Delete the keys of a match or a selection',
    needs: 'operator',
    dryRun: ({ body }) => body.dryRun === true,
    audit: { action: 'bulk-delete', target: deletionTarget },
    body: DeletionRequest,
    reply: Job,
    status: 202,
  },
  ({ jobs, cluster, scans, body: { match, keys = [], ...request } }) =>
    jobs.start(
      match
        ? deleteMatch(cluster, scans, { ...request, match })
        : deleteSelection(cluster, scans, { ...request, keys }),
    ),
);
