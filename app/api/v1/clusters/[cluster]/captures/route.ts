import { route } from '@/lib/http/api/route';
import { CaptureRequest } from '@/lib/model/capture';
import { Job } from '@/lib/model/job';

export const POST = route(
  {
    summary: "Capture a cluster's traffic, or join the capture that is running",
    needs: 'inspector',
    harmless: true,
    audit: { action: 'capture', target: ({ body }) => `${body.seconds} s` },
    body: CaptureRequest,
    reply: Job,
    status: 202,
  },
  ({ captures, cluster, body }) => captures.startListening(cluster, body.seconds),
);
