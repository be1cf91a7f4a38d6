import { type EventsQuery, eventSchemas, HEARTBEAT_MS } from '@/lib/model/events';
import { apiUrl } from './api';
import { type FromTab, relayTo, type ToTab } from './relay.mjs';

/** A tab's share of the browser's event stream, and the watch on whether it still flows. */

const RECONNECT_MS = 2000;
/** A frozen server or a dropped route closes nothing: only the silence tells. */
const SILENCE_MS = 2.4 * HEARTBEAT_MS;
const CLOCK_CHECK_MS = 1000;

/** Apart from `new SharedWorker`, so that the bundler copies the file under a name that changes with its content. */
const relayFile = new URL('./relay.mjs', import.meta.url);

/** Its `query` is what all tabs have asked for together. */
export type StreamEvent = Exclude<ToTab, string>;

/** When the stream last brought anything, while it is taken to flow. It outlasts a move to another page. */
let heardAt: number | null = null;

/** Joins the shared worker. Where there is none, the tab runs the relay itself, but only while it can be seen. */
function join(query: EventsQuery, hear: (message: StreamEvent | 'lost') => void): () => void {
  let port: MessagePort | undefined;
  const left = new AbortController();
  const say = (message: FromTab) => port?.postMessage(message);
  const use = (given: MessagePort, onRefused: () => void) => {
    port?.close();
    port = given;
    port.onmessage = ({ data }: MessageEvent<ToTab>) => {
      if (left.signal.aborted) return;
      if (data === 'refused') return onRefused();
      if (data !== 'lost' && data.name === 'heartbeat') say('listening');
      hear(data);
    };
    say({ url: apiUrl('/events'), events: Object.keys(eventSchemas), query });
  };
  const goAlone = () => {
    if (left.signal.aborted) return;
    if (document.hidden) return hear('lost');
    document.addEventListener('visibilitychange', () => hear('lost'), { signal: left.signal });
    const { port1, port2 } = new MessageChannel();
    relayTo(port1);
    use(port2, () => hear('lost'));
  };
  try {
    const worker = new SharedWorker(relayFile.href, { type: 'module', name: 'Cachescope' });
    worker.onerror = goAlone;
    // An extension may add a token to a tab's requests and not to a worker's.
    use(worker.port, goAlone);
  } catch {
    queueMicrotask(goAlone);
  }
  return () => {
    if (left.signal.aborted) return;
    left.abort();
    say('leaving');
    port?.close();
  };
}

/** Hands on events, reconnecting as need be, until `close`. After `lose` too, the stream starts afresh. */
export function follow(query: EventsQuery, onEvent: (event: StreamEvent) => void, onLost: () => void) {
  let leave = () => {};
  /** Waits for the next event or, once the stream is lost, for the next attempt. */
  let timer: ReturnType<typeof setTimeout> | undefined;
  let lost = false;
  const after = (ms: number, work: () => void) => {
    clearTimeout(timer);
    timer = setTimeout(work, ms);
  };
  const lose = () => {
    leave();
    [lost, heardAt] = [true, null];
    onLost();
    after(RECONNECT_MS, open);
  };
  // Timers stand still while a laptop sleeps or a tab is frozen; the clock does not.
  const isOverdue = () => heardAt !== null && Date.now() - heardAt > SILENCE_MS;
  const open = () => {
    lost = false;
    after(SILENCE_MS, lose);
    leave = join(query, (message) => {
      if (message === 'lost' || isOverdue()) return lose();
      heardAt = message.at;
      after(SILENCE_MS, lose);
      onEvent(message);
    });
  };
  const closed = new AbortController();
  const onShown = () => {
    if (isOverdue()) lose();
    if (lost && !document.hidden) open();
  };
  document.addEventListener('visibilitychange', onShown, { signal: closed.signal });
  window.addEventListener('pagehide', () => leave(), { signal: closed.signal });
  window.addEventListener('pageshow', ({ persisted }) => persisted && lose(), { signal: closed.signal });
  const clockCheck = setInterval(() => isOverdue() && lose(), CLOCK_CHECK_MS);
  open();
  const close = () => {
    closed.abort();
    clearInterval(clockCheck);
    clearTimeout(timer);
    leave();
  };
  return { lose, close };
}
