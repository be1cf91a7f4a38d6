import type { TrafficEvent } from '@/lib/engines/traffic-source';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import { WatchClients, type WatchedClient } from './watch-clients';
import { keyOfEvent, type WatchEvent } from './watch-parser';

/** A store that has expired already is logged with a negative time, printed unsigned. */
const LONGEST_TTL_SEC = 2 ** 31;

const figureOf = (text: string | undefined) => (text === undefined ? null : Number(text));

/** The microseconds are not padded, so `ts` is not a decimal. */
function timeOf(event: WatchEvent): number {
  const ts = event.get('ts') ?? '';
  const dot = ts.indexOf('.');
  return Number(ts.slice(0, dot)) * 1000 + Number(ts.slice(dot + 1)) / 1000;
}

function ttlOf(event: WatchEvent): number | null {
  const ttl = figureOf(event.get('ttl'));
  if (ttl === 0) return NEVER_EXPIRES;
  return ttl !== null && ttl >= LONGEST_TTL_SEC ? 0 : ttl;
}

/**
 * Turns a node's log into the application's operations. memcached logs a lookup before each store and delete, just as
 * it does for a get, so a lookup waits for its connection's next line to show which it was.
 */
export class TrafficReader {
  readonly clients = new WatchClients();
  private readonly waiting = new Map<WatchedClient, { lookup: WatchEvent; round: number }>();
  private round = 0;
  /** How many deletes the log has named as such. */
  deletions = 0;

  /** Whichever connection looks `marker` up is Cachescope's, even behind NAT or on a Unix socket. */
  constructor(
    private readonly marker: string,
    private readonly onMarker: () => void,
    private readonly visit: (event: TrafficEvent) => void,
  ) {}

  read(event: WatchEvent): void {
    const type = event.get('type');
    if (type === 'deleted') this.deleted(event);
    else if (type === 'conn_new') this.clients.opened(event);
    else this.readFrom(this.clients.of(event), type, event);
  }

  private readFrom(client: WatchedClient, type: string | undefined, event: WatchEvent): void {
    const key = event.get('key');
    if (type === 'item_store' && this.waiting.get(client)?.lookup.get('key') === key) this.waiting.delete(client);
    this.release(client);
    if (key === this.marker) {
      client.own = true;
      this.onMarker();
    }
    if (client.own) return;
    if (type === 'item_get') this.waiting.set(client, { lookup: event, round: this.round });
    else if (type === 'item_store') this.emit(event, 'write', event.get('cmd') ?? 'set', client);
  }

  /** Passes on the lookups that have waited since the call before last, or all of them. */
  releaseWaiting(all = false): void {
    for (const [client, { round }] of this.waiting) if (all || round < this.round - 1) this.release(client);
    this.round++;
  }

  private release(client: WatchedClient): void {
    const waiting = this.waiting.get(client);
    if (!waiting) return;
    this.waiting.delete(client);
    this.emit(waiting.lookup, 'read', 'get', client);
  }

  /** The line names no connection. With no lookup waiting for it, the delete was our own. */
  private deleted(event: WatchEvent): void {
    const key = event.get('key');
    const [client] = [...this.waiting].findLast(([, { lookup }]) => lookup.get('key') === key) ?? [];
    this.deletions++;
    if (client === undefined) return;
    this.waiting.delete(client);
    this.emit(event, 'delete', 'delete', client);
  }

  private emit(event: WatchEvent, kind: TrafficEvent['kind'], command: string, client: WatchedClient): void {
    const source = keyOfEvent(event);
    if (!source) return;
    const status = event.get('status');
    const ok = kind === 'delete' || status === 'found' || status === 'stored';
    this.visit({
      time: timeOf(event),
      kind,
      command,
      source,
      start: 0,
      end: source.length,
      ok,
      bytes: kind === 'write' || (kind === 'read' && ok) ? figureOf(event.get('size')) : null,
      ttlSec: kind === 'write' ? ttlOf(event) : null,
      slab: figureOf(event.get('clsid')) || null,
      client: client.name,
    });
  }
}
