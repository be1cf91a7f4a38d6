import { route } from '@/lib/http/route';
import { Job } from '@/lib/model/job';

export const GET = route({ summary: "A job's progress and result", needs: 'viewer', reply: Job }, ({ job }) =>
  job.view(),
);

export const DELETE = route(
  {
    summary: 'Cancel a job',
    needs: 'inspector',
    harmless: true,
    audit: {
      action: 'cancel-job',
      target: ({ params }) => `job ${params.job}`,
      detail: ({ kind, state }) => `The ${kind} job is ${state}.`,
    },
    reply: Job,
  },
  ({ jobs, job }) => jobs.cancel(job.id),
);
