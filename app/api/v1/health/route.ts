import { z } from 'zod';
import { route } from '@/lib/http/api/route';

export const GET = route(
  { summary: 'Whether Cachescope is running', needs: 'nobody', reply: z.object({ status: z.literal('ok') }) },
  () => ({ status: 'ok' as const }),
);
