import { route } from '@/lib/http/api/route';
import { KeysQuery, KeysReply } from '@/lib/model/keys';

export const GET = route(
  { summary: 'Search, sort and page the keys of a scan', needs: 'inspector', query: KeysQuery, reply: KeysReply },
  ({ scans, job, query }) => scans.snapshot(job.id).page(query),
);
