import type { ChannelSettings } from '@/lib/config/channel-settings';
import { alertmanager } from './alertmanager';
import { discord } from './discord';
import { email } from './email';
import { pagerduty } from './pagerduty';
import type { Receiver } from './receiver';
import { slack } from './slack';
import { webhook } from './webhook';

export function receiverOf(channel: ChannelSettings): Receiver {
  switch (channel.type) {
    case 'webhook':
      return webhook(channel);
    case 'slack':
      return slack(channel);
    case 'discord':
      return discord(channel);
    case 'pagerduty':
      return pagerduty(channel);
    case 'alertmanager':
      return alertmanager(channel);
    case 'email':
      return email(channel);
  }
}
