import { route } from '@/lib/http/api/route';
import { Delivery } from '@/lib/model/channel';

export const POST = route(
  {
    summary: 'Send a test message once, and tell how it went',
    needs: 'admin',
    harmless: true,
    audit: {
      action: 'test-channel',
      target: ({ params }) => String(params.id),
      failed: ({ outcome }) => outcome !== 'delivered',
    },
    reply: Delivery,
  },
  ({ outbox, params }) => outbox.test(String(params.id)),
);
