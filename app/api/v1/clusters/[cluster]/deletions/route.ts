import { route } from '@/lib/http/route';
import { deletionTarget } from '@/lib/keyspace/audit-targets';
import { deleteSelection } from '@/lib/keyspace/delete-keys';
import { DeletionRequest } from '@/lib/model/deletion';
import { Job } from '@/lib/model/job';

export const POST = route(
  {
    summary: 'Delete many keys',
    needs: 'operator',
    audit: { action: 'bulk-delete', target: deletionTarget },
    body: DeletionRequest,
    reply: Job,
    status: 202,
  },
  ({ jobs, cluster, scans, body }) => jobs.start(deleteSelection(cluster, scans, body)),
);
