import { route } from '@/lib/http/api/route';
import { Job } from '@/lib/model/job';
import { ScanRequest } from '@/lib/model/keys';

export const POST = route(
  { summary: "List a cluster's keys", needs: 'inspector', harmless: true, body: ScanRequest, reply: Job, status: 202 },
  ({ scans, cluster, body }) => scans.start(cluster, body),
);
