import { route } from '@/lib/http/api/route';
import { Layouts } from '@/lib/model/frameworks';

export const GET = route(
  { summary: "The key layouts detected in a scan's keys", needs: 'inspector', reply: Layouts },
  ({ scans, summaries, job, cluster }) => summaries.layouts(scans.snapshot(job.id), job, cluster.settings.keyLayout),
);
