import { createHmac } from 'node:crypto';
import type { ChannelOf } from '@/lib/config/channel-settings';
import { post } from './post';
import type { Receiver } from './receiver';

export const webhook = ({ url, secret, headers }: ChannelOf<'webhook'>): Receiver => ({
  send({ alerts: [alert], deliveryId, kind }, signal) {
    const body = JSON.stringify({ ...alert, deliveryId, event: kind });
    const own: Record<string, string> = { 'x-cachescope-delivery': deliveryId };
    if (secret) own['x-cachescope-signature'] = `sha256=${createHmac('sha256', secret).update(body).digest('hex')}`;
    return post({ url, body, headers: { ...headers, ...own }, signal });
  },
});
