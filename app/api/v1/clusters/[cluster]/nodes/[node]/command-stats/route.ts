import { route } from '@/lib/http/api/route';
import { CommandStatsReply } from '@/lib/model/tools';
import { toolOf } from '@/lib/tools/offered';

export const GET = route(
  { summary: 'Calls and time for each command of a node', needs: 'viewer', reply: CommandStatsReply },
  ({ node: { cache, shared } }) => shared.read('command-stats', async () => (await toolOf(cache, 'commandStats'))()),
);
