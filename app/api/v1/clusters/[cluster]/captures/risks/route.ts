import { route } from '@/lib/http/api/route';
import { CaptureRisks } from '@/lib/model/capture';
import { captureRisksOf } from '@/lib/traffic/capture-risks';

export const GET = route(
  { summary: 'The nodes with too little free memory for a safe capture', needs: 'inspector', reply: CaptureRisks },
  ({ cluster }) => ({ risks: captureRisksOf(cluster) }),
);
