import { isDeepStrictEqual } from 'node:util';
import type { Caller } from '@/lib/access/proxy';
import { asSeenBy } from '@/lib/alerts/visible-alert';
import type { JobRun } from '@/lib/jobs/job-run';
import { type Actor, includesRole, maySee } from '@/lib/model/access';
import type { Alert } from '@/lib/model/alert';
import { type Events, type EventsQuery, HEARTBEAT_MS, type Sample } from '@/lib/model/events';
import { Fault } from '@/lib/model/fault';
import type { Runtime } from '@/lib/runtime';
import { eventOf, sampleEvents } from './sample-events';

/** A viewer that falls this far behind is dropped; its browser reconnects and starts afresh. */
const MAX_BACKLOG_BYTES = 4 * 1024 * 1024;
const MAX_STREAMS = 1000;
/** Without logins, all viewers are one actor. */
const MAX_STREAMS_OF_ACTOR = 250;

interface Viewer extends Pick<Runtime, 'events' | 'sample' | 'logins'> {
  caller: Caller;
  request: Request;
  actor: Actor;
  query: EventsQuery;
}

function hasSameAccess({ logins, caller, actor }: Viewer): boolean {
  try {
    return isDeepStrictEqual(logins.identify(caller), actor);
  } catch {
    return false;
  }
}

/** Each open stream is one listener for `access` that bears its actor's name, so there is no count to keep in step. */
function requireRoom({ events, actor }: Viewer): void {
  const open = events.listeners('access').flatMap((listener) => ('actor' in listener ? [listener.actor] : []));
  if (open.filter((name) => name === actor.name).length >= MAX_STREAMS_OF_ACTOR) {
    throw new Fault('too-many', `${actor.name} has ${MAX_STREAMS_OF_ACTOR} event streams open already. Close one.`);
  }
  if (open.length >= MAX_STREAMS) throw new Fault('too-many', `${MAX_STREAMS} event streams are open already.`);
}

/** Samples, alerts and job progress as Server-Sent Events, limited to what the viewer may see. */
export function eventStream(viewer: Viewer): Response {
  const { events, actor, request } = viewer;
  // A signal that has fired already would never free the stream's place.
  if (request.signal.aborted) throw new Fault('cancelled', 'The viewer has left.');
  requireRoom(viewer);
  let open = true;
  let leave = () => {};
  const start = (stream: ReadableStreamDefaultController<Uint8Array>) => {
    const write = (bytes: Buffer) => {
      if (!open) return;
      if ((stream.desiredSize ?? 0) > 0 && hasSameAccess(viewer)) stream.enqueue(bytes);
      else end();
    };
    const send = <Name extends keyof Events>(name: Name, data: Events[Name]) => write(eventOf(name, data));
    let sentRoster: Buffer | undefined;
    const onSample = (sample: Sample) => {
      const { roster, round } = sampleEvents(sample, actor, viewer.query);
      if (roster && !sentRoster?.equals(roster)) write(roster);
      sentRoster = roster;
      write(round);
    };
    const onAlert = (alert: Alert) => maySee(actor, alert.cluster) && send('alert', asSeenBy(actor, alert));
    const onJob = (job: JobRun) =>
      maySee(actor, job.plan.cluster) && includesRole(actor.role, job.plan.needs) && send('job', job.view());
    const end = () => {
      leave();
      stream.close();
    };
    const probe = Object.assign(() => write(Buffer.from(':\n\n')), { actor: actor.name });
    const keepAlive = setInterval(() => send('heartbeat', { time: Date.now() }), HEARTBEAT_MS);

    events.on('sample', onSample).on('alert', onAlert).on('job', onJob).on('access', probe).on('stop', end);
    request.signal.addEventListener('abort', end);
    leave = () => {
      open = false;
      clearInterval(keepAlive);
      events.off('sample', onSample).off('alert', onAlert).off('job', onJob).off('access', probe).off('stop', end);
      request.signal.removeEventListener('abort', end);
    };
    onSample(viewer.sample());
  };
  const backlog = new ByteLengthQueuingStrategy({ highWaterMark: MAX_BACKLOG_BYTES });
  return new Response(new ReadableStream({ start, cancel: () => leave() }, backlog), {
    // `no-transform` keeps Next from compressing the stream, and the last header keeps nginx from buffering it.
    headers: {
      'content-type': 'text/event-stream',
      'cache-control': 'no-cache, no-transform',
      'x-accel-buffering': 'no',
    },
  });
}
