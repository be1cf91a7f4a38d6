import { route } from '@/lib/http/api/route';
import { earlierFlushes } from '@/lib/keyspace/removal/earlier-flush';
import { EarlierFlushes } from '@/lib/model/flush';

export const GET = route(
  { summary: 'What is left of earlier flushes, which the next one would undo', needs: 'viewer', reply: EarlierFlushes },
  ({ cluster }) => earlierFlushes(cluster),
);
