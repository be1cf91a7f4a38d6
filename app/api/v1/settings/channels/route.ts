import { route } from '@/lib/http/api/route';
import { ChannelDraft, ChannelEntry, ChannelsReply } from '@/lib/model/channel';

export const GET = route(
  { summary: 'Every alert channel, without secrets', needs: 'admin', reply: ChannelsReply },
  ({ savedChannels, outbox }) => ({
    channels: savedChannels.entries().map((entry) => ({ ...entry, waiting: outbox.waiting(entry.id) })),
    problem: savedChannels.problem,
  }),
);

export const POST = route(
  {
    summary: 'Add an alert channel',
    needs: 'admin',
    audit: { action: 'add-channel', target: ({ body }) => body.id },
    body: ChannelDraft,
    reply: ChannelEntry,
    status: 201,
  },
  ({ savedChannels, body }) => savedChannels.add(body),
);
