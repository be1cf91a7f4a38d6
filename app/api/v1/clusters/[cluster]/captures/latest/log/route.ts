import { route } from '@/lib/http/api/route';
import { LogQuery, LogReply } from '@/lib/model/capture';

export const GET = route(
  { summary: "Filter and page the latest capture's log", needs: 'inspector', query: LogQuery, reply: LogReply },
  ({ captures, cluster, query }) => captures.log(cluster, query),
);
