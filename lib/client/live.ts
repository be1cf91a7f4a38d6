import { useEffect, useSyncExternalStore } from 'react';
import { sampleOf } from '@/lib/model/brief-sample';
import {
  type Events,
  type EventsQuery,
  eventSchemas,
  HEARTBEAT_MS,
  type Roster,
  type Sample,
} from '@/lib/model/events';
import type { MetricName } from '@/lib/model/metrics';
import { apiUrl } from './api';
import { paced } from './paced';

/** The tab's one event stream, and what it last brought. */

export interface Live {
  link: 'connecting' | 'open' | 'lost';
  /** While paused, the sample stands still; alerts and jobs go on. */
  paused: boolean;
  sample: Sample | null;
  /** The cluster whose `nodes` are filled in `sample`; '' for none. */
  nodesOf: string;
  /** The `Detail` that `sample` answers, as JSON. */
  detail: string;
}

const RECONNECT_MS = 2000;
/** A frozen server or a dropped route closes nothing: only the silence tells. */
const SILENCE_MS = 2.4 * HEARTBEAT_MS;

const initial: Live = { link: 'connecting', paused: false, sample: null, nodesOf: '', detail: '' };
let live = initial;
const watchers = new Set<() => void>();
type Heard = 'sample' | 'alert' | 'job';
const listeners: { [Name in Heard]: Set<(event: Events[Name]) => void> } = {
  sample: new Set(),
  alert: new Set(),
  job: new Set(),
};

function change(changes: Partial<Live>): void {
  live = { ...live, ...changes };
  for (const watcher of watchers) watcher();
}

export function onEvent<Name extends Heard>(name: Name, listener: (event: Events[Name]) => void): () => void {
  listeners[name].add(listener);
  return () => listeners[name].delete(listener);
}

function emit<Name extends Heard>(name: Name, event: Events[Name]): void {
  for (const listener of listeners[name]) listener(event);
}

function connect(query: EventsQuery, nodesOf: string, detail: string): () => void {
  let source: EventSource;
  /** Waits for the next event or, once the stream is lost, for the next attempt. */
  let timer: ReturnType<typeof setTimeout> | undefined;
  let closed = false;
  let roster: Roster = { capabilities: [], nodes: [] };
  const receive = paced((batch: [string, Roster][]) => {
    for (const [data, itsRoster] of batch) {
      if (closed || (live.paused && live.nodesOf === nodesOf && live.detail === detail)) return;
      const sample = sampleOf(eventSchemas.figures.parse(JSON.parse(data)), itsRoster, query);
      change({ sample, nodesOf, detail });
      emit('sample', sample);
    }
  });
  const lose = () => {
    source.close();
    change({ link: 'lost' });
    clearTimeout(timer);
    timer = setTimeout(open, RECONNECT_MS);
  };
  const awaitNext = () => {
    clearTimeout(timer);
    timer = setTimeout(lose, SILENCE_MS);
  };
  const open = () => {
    source = new EventSource(apiUrl('/events', query));
    source.addEventListener('roster', ({ data }) => {
      roster = eventSchemas.roster.parse(JSON.parse(data));
    });
    source.addEventListener('figures', ({ data }) => {
      if (live.link !== 'open') change({ link: 'open' });
      receive([data, roster]);
    });
    source.addEventListener('alert', ({ data }) => emit('alert', eventSchemas.alert.parse(JSON.parse(data))));
    source.addEventListener('job', ({ data }) => emit('job', eventSchemas.job.parse(JSON.parse(data))));
    // EventSource gives up for good on an HTTP error, such as a proxy's 502, so reconnect by hand.
    source.onerror = lose;
    for (const name of Object.keys(eventSchemas)) source.addEventListener(name, awaitNext);
    awaitNext();
  };
  open();
  return () => {
    closed = true;
    clearTimeout(timer);
    source.close();
  };
}

/** What a page shows of nodes, beyond what every page of a cluster does. */
interface Detail {
  metrics?: MetricName[];
  /** A node whose metrics are all shown. */
  node?: string;
  /** Outside a cluster: the nodes of every cluster. */
  everyCluster?: boolean;
}

/** Any page of a cluster can open the flush dialog, which says how many items would go. */
const ALWAYS: MetricName[] = ['items'];
const wanted: { cluster: string | null; detail: string } = { cluster: null, detail: '{}' };
let connection: { to: string; close: () => void } | undefined;

/** Waits for the other effects of a navigation, so that it opens one stream. */
function want(changes: Partial<typeof wanted>): void {
  Object.assign(wanted, changes);
  queueMicrotask(() => {
    const { cluster, detail } = wanted;
    const to = JSON.stringify(wanted);
    if (connection?.to === to) return;
    connection?.close();
    connection = undefined;
    if (cluster === null) return;
    const { metrics = [], node, everyCluster }: Detail = JSON.parse(detail);
    const names = [...new Set([...(cluster || !metrics.length ? ALWAYS : []), ...metrics])];
    const query = { nodes: everyCluster ? undefined : cluster, metrics: names.join(), node };
    connection = { to, close: connect(query, cluster, detail) };
  });
}

/** Opens the stream, with the nodes of one cluster, and keeps it open until the returned function is called. */
export function openStream(cluster: string): () => void {
  want({ cluster });
  return () => want({ cluster: null });
}

/** Asks for the node metrics that a page shows; the others are null. One caller a page. True once they have arrived. */
export function useNodeMetrics(shown: Detail): boolean {
  const detail = JSON.stringify(shown);
  useEffect(() => {
    want({ detail });
    return () => want({ detail: '{}' });
  }, [detail]);
  return useLive((now) => now.detail === detail);
}

export const setPaused = (paused: boolean): void => change({ paused });

function subscribe(watcher: () => void): () => void {
  watchers.add(watcher);
  return () => watchers.delete(watcher);
}

/** `select` must return a part of the state, not a new object; the component renders when that part changes. */
export function useLive<Part>(select: (live: Live) => Part): Part {
  return useSyncExternalStore(
    subscribe,
    () => select(live),
    () => select(initial),
  );
}
