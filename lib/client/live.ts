import { useSyncExternalStore } from 'react';
import { type Events, eventSchemas, type Sample } from '@/lib/model/events';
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
}

const RECONNECT_MS = 2000;

const initial: Live = { link: 'connecting', paused: false, sample: null, nodesOf: '' };
let live = initial;
const watchers = new Set<() => void>();
const listeners: { [Name in keyof Events]: Set<(event: Events[Name]) => void> } = {
  sample: new Set(),
  alert: new Set(),
  job: new Set(),
};

function change(changes: Partial<Live>): void {
  live = { ...live, ...changes };
  for (const watcher of watchers) watcher();
}

export function onEvent<Name extends keyof Events>(name: Name, listener: (event: Events[Name]) => void): () => void {
  listeners[name].add(listener);
  return () => listeners[name].delete(listener);
}

function emit<Name extends keyof Events>(name: Name, event: Events[Name]): void {
  for (const listener of listeners[name]) listener(event);
}

/** Opens the stream, with the nodes of one cluster, and keeps it open until the returned function is called. */
export function openStream(nodesOf: string): () => void {
  let source: EventSource;
  let retry: ReturnType<typeof setTimeout> | undefined;
  let closed = false;
  const receive = paced((batch: string[]) => {
    for (const data of batch) {
      if (closed || (live.paused && live.nodesOf === nodesOf)) return;
      const sample = eventSchemas.sample.parse(JSON.parse(data));
      change({ sample, nodesOf });
      emit('sample', sample);
    }
  });
  const open = () => {
    source = new EventSource(apiUrl('/events', { nodes: nodesOf }));
    source.addEventListener('sample', ({ data }) => {
      if (live.link !== 'open') change({ link: 'open' });
      receive(data);
    });
    source.addEventListener('alert', ({ data }) => emit('alert', eventSchemas.alert.parse(JSON.parse(data))));
    source.addEventListener('job', ({ data }) => emit('job', eventSchemas.job.parse(JSON.parse(data))));
    // EventSource gives up for good on an HTTP error, such as a proxy's 502, so reconnect by hand.
    source.onerror = () => {
      source.close();
      change({ link: 'lost' });
      retry = setTimeout(open, RECONNECT_MS);
    };
  };
  open();
  return () => {
    closed = true;
    clearTimeout(retry);
    source.close();
  };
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
