import { route } from '@/lib/http/api/route';
import { eventStream } from '@/lib/http/events/event-stream';
import { EventsQuery } from '@/lib/model/events';

export const GET = route(
  {
    summary: 'Server-Sent Events: sample, alert and job',
    needs: 'viewer',
    query: EventsQuery,
    reply: { contentType: 'text/event-stream' },
  },
  eventStream,
);
