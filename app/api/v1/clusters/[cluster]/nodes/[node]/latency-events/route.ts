import { route } from '@/lib/http/api/route';
import { LatencyEvents } from '@/lib/model/tools';
import { toolOf } from '@/lib/tools/offered';

export const GET = route(
  { summary: "The stalls that a node's latency monitor has recorded", needs: 'viewer', reply: LatencyEvents },
  ({ node: { cache, shared } }) => shared.read('latency-events', async () => (await toolOf(cache, 'latencyEvents'))()),
);
