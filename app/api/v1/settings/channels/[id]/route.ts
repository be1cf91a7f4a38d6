import { z } from 'zod';
import { route } from '@/lib/http/api/route';
import { ChannelDraft, ChannelEntry } from '@/lib/model/channel';

export const PUT = route(
  {
    summary: 'Change a channel that was added here',
    needs: 'admin',
    audit: { action: 'edit-channel', target: ({ params }) => String(params.id) },
    body: ChannelDraft,
    reply: ChannelEntry,
  },
  ({ savedChannels, body, params }) => savedChannels.edit(String(params.id), body),
);

export const DELETE = route(
  {
    summary: 'Remove a channel that was added here, and drop what waits for it',
    needs: 'admin',
    audit: { action: 'remove-channel', target: ({ params }) => String(params.id) },
    reply: z.object({}),
  },
  ({ savedChannels, outbox, params }) => {
    savedChannels.remove(String(params.id));
    outbox.forget(String(params.id));
    return {};
  },
);
