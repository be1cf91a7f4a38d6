import { route } from '@/lib/http/api/route';
import { flushCluster } from '@/lib/keyspace/removal/flush';
import { flushTarget } from '@/lib/keyspace/targeting/audit-targets';
import { Job } from '@/lib/model/job';
import { FlushRequest } from '@/lib/model/keys';

export const POST = route(
  {
    summary: 'Empty a cluster, some of its nodes or one database',
    needs: 'operator',
    audit: { action: 'flush', target: flushTarget },
    body: FlushRequest,
    reply: Job,
    status: 202,
  },
  ({ jobs, cluster, scans, body }) => jobs.start(flushCluster(cluster, scans, body)),
);
