import { route } from '@/lib/http/api/route';
import { FrameworksReply } from '@/lib/model/frameworks';

export const GET = route(
  { summary: "A scan's keys by framework, prefix and group", needs: 'inspector', reply: FrameworksReply },
  ({ scans, summaries, job, cluster }) => summaries.frameworks(scans.snapshot(job.id), job, cluster),
);
