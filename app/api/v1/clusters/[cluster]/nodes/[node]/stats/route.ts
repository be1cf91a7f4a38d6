import { route } from '@/lib/http/api/route';
import { StatsQuery, StatsReply } from '@/lib/model/stats';

export const GET = route(
  { summary: "A node's raw statistics or settings", needs: 'viewer', query: StatsQuery, reply: StatsReply },
  async ({ node: { cache, shared }, query: { group } }) => ({
    stats: await shared.read(`stats ${group}`, () => cache.stats(group)),
    groups: [...cache.statsGroups],
  }),
);
