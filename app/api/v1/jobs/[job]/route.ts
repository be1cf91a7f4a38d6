import { route } from '@/lib/http/route';
import { Job } from '@/lib/model/job';

export const GET = route({ summary: "A job's progress and result", needs: 'viewer', reply: Job }, ({ job }) =>
  job.view(),
);

export const DELETE = route(
  { summary: 'Cancel a job', needs: 'inspector', harmless: true, reply: Job },
  ({ jobs, job }) => jobs.cancel(job.id),
);
