import { route } from '@/lib/http/api/route';
import { MemoryBreakdown } from '@/lib/model/memory';

export const GET = route(
  { summary: "What a Redis node's memory holds", needs: 'viewer', reply: MemoryBreakdown },
  ({ node: { cache, shared } }) => shared.read('memory', () => cache.memory()),
);
