import { route } from '@/lib/http/api/route';
import { earlierFlushes } from '@/lib/keyspace/removal/earlier-flush';
import { flushCluster } from '@/lib/keyspace/removal/flush';
import { flushTarget } from '@/lib/keyspace/targeting/audit-targets';
import { EarlierFlushes } from '@/lib/model/flush';
import { Job } from '@/lib/model/job';
import { FlushRequest } from '@/lib/model/keys';

export const GET = route(
  { summary: 'What is left of earlier flushes, which the next one would undo', needs: 'viewer', reply: EarlierFlushes },
  ({ cluster }) => earlierFlushes(cluster),
);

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
