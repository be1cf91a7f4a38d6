import { useEffect, useSyncExternalStore } from 'react';
import { sampleOf } from '@/lib/model/brief-sample';
import {
  type Events,
  type EventsQuery,
  eventSchemas,
  type Figures,
  type Roster,
  type Sample,
  wantsNodesOf,
} from '@/lib/model/events';
import type { MetricName } from '@/lib/model/metrics';
import { paced } from './paced';
import { follow, type StreamEvent } from './stream';

/** What the tab asks of the event stream, and what it last brought. */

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

/** Other tabs' clusters come with their nodes too, which this page has no use for. */
function ownPart({ capabilities, nodes }: Roster, { clusters }: Figures, query: EventsQuery): Roster {
  return { capabilities, nodes: clusters.map(({ id }, at) => (wantsNodesOf(query, id) && nodes[at]) || []) };
}

function connect(query: EventsQuery, nodesOf: string, detail: string): () => void {
  let closed = false;
  let roster: Roster = { capabilities: [], nodes: [] };
  /** Counts losses, so that figures which waited to be drawn do not pass for a sign of life. */
  let losses = 0;
  /** A page that cannot read the stream, as after an upgrade, is not live. */
  const orLose = (read: () => void) => {
    try {
      read();
    } catch (error) {
      stream.lose();
      throw error;
    }
  };
  const show = (event: StreamEvent, itsRoster: Roster) => {
    if (live.paused && live.nodesOf === nodesOf && live.detail === detail) {
      if (live.link !== 'open') change({ link: 'open' });
      return;
    }
    const figures = eventSchemas.figures.parse(JSON.parse(event.data));
    const sample = sampleOf(figures, ownPart(itsRoster, figures, query), event.query);
    change({ link: 'open', sample, nodesOf, detail });
    emit('sample', sample);
  };
  const receive = paced((batch: [StreamEvent, Roster, number][]) => {
    for (const [event, itsRoster, lossesThen] of batch) {
      if (!closed && lossesThen === losses) orLose(() => show(event, itsRoster));
    }
  });
  const hear = (event: StreamEvent) => {
    const { name, data } = event;
    if (name === 'figures') receive([event, roster, losses]);
    else if (name === 'alert' || name === 'job') emit(name, eventSchemas[name].parse(JSON.parse(data)));
    else if (name === 'roster')
      orLose(() => {
        roster = eventSchemas.roster.parse(JSON.parse(data));
      });
  };
  const stream = follow(query, hear, () => {
    losses++;
    change({ link: 'lost' });
  });
  return () => {
    closed = true;
    stream.close();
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
