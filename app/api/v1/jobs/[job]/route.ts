import { requireRole } from '@/lib/http/api/permission';
import { route } from '@/lib/http/api/route';
import { Job, roleToCancel } from '@/lib/model/job';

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
  ({ jobs, job, actor }) => {
    requireRole(actor, roleToCancel(job.plan));
    return jobs.cancel(job.id);
  },
);
