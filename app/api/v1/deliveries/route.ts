import { route } from '@/lib/http/api/route';
import { DeliveriesReply } from '@/lib/model/channel';

export const GET = route({ summary: 'The delivery log', needs: 'admin', reply: DeliveriesReply }, ({ outbox }) => ({
  deliveries: outbox.deliveries(),
}));
