import { route } from '@/lib/http/api/route';
import { ConnectionsReply } from '@/lib/model/connections';

export const GET = route(
  { summary: "A node's client connections", needs: 'viewer', reply: ConnectionsReply },
  async ({ node: { cache, shared, current } }) => ({
    connections: await shared.read('connections', () => cache.connections()),
    limit: current?.reading.gauges.maxConnections ?? null,
  }),
);
