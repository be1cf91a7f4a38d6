import { route } from '@/lib/http/api/route';
import { CensusRequest } from '@/lib/model/census';
import { Job } from '@/lib/model/job';

export const POST = route(
  {
    summary: 'Take a census now, or join the one that was asked for',
    needs: 'inspector',
    harmless: true,
    body: CensusRequest,
    reply: Job,
    status: 202,
  },
  ({ censuses, cluster }) => censuses.start(cluster),
);
