import type { ChannelType } from '@/lib/model/channel';

export const channelTypes: Record<ChannelType, { label: string; hint: string }> = {
  slack: { label: 'Slack', hint: 'Paste the URL of an incoming webhook.' },
  discord: { label: 'Discord', hint: "Paste the URL from the channel's Integrations, under Webhooks." },
  email: { label: 'Email', hint: 'Sent through your own SMTP server.' },
  pagerduty: { label: 'PagerDuty', hint: 'Paste the key of an Events API v2 integration.' },
  alertmanager: { label: 'Alertmanager', hint: 'Its base URL, such as http://alertmanager:9093.' },
  webhook: { label: 'Webhook', hint: 'Each alert is posted as JSON.' },
};
