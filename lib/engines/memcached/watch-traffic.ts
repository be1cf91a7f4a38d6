import { addressOf } from '@/lib/engines/endpoint';
import type { TrafficEvent } from '@/lib/engines/traffic-source';
import { NEVER_EXPIRES } from '@/lib/model/keys';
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
  /** Addresses by descriptor. */
  readonly clients = new Map<string, string>();
  /** Our ends of connections, until the log names their descriptors. */
  readonly ownAddresses = new Set<string>();
  private readonly ownDescriptors = new Set<string>();
  private readonly waiting = new Map<string, { lookup: WatchEvent; round: number }>();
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
    const key = event.get('key');
    const descriptor = event.get('cfd') ?? '';
    if (type === 'deleted') {
      this.deleted(event);
      return;
    }
    if (type === 'item_store' && this.waiting.get(descriptor)?.lookup.get('key') === key) {
      this.waiting.delete(descriptor);
    }
    this.release(descriptor);
    if (type === 'conn_new') this.connected(descriptor, event);
    else if (key === this.marker) {
      this.ownDescriptors.add(descriptor);
      this.onMarker();
    } else if (this.ownDescriptors.has(descriptor)) return;
    else if (type === 'item_get') this.waiting.set(descriptor, { lookup: event, round: this.round });
    else if (type === 'item_store') this.emit(event, 'write', event.get('cmd') ?? 'set', descriptor);
  }

  /** Passes on the lookups that have waited since the call before last, or all of them. */
  releaseWaiting(all = false): void {
    for (const [descriptor, { round }] of this.waiting) if (all || round < this.round - 1) this.release(descriptor);
    this.round++;
  }

  private release(descriptor: string): void {
    const waiting = this.waiting.get(descriptor);
    if (!waiting) return;
    this.waiting.delete(descriptor);
    this.emit(waiting.lookup, 'read', 'get', descriptor);
  }

  private connected(descriptor: string, event: WatchEvent): void {
    const [host, port] = [event.get('rip'), Number(event.get('rport'))];
    const address = host && port ? addressOf({ host, port }) : null;
    if (address) this.clients.set(descriptor, address);
    else this.clients.delete(descriptor);
    if (address && this.ownAddresses.delete(address)) this.ownDescriptors.add(descriptor);
    else this.ownDescriptors.delete(descriptor);
  }

  /** The line names no connection. With no lookup waiting for it, the delete was our own. */
  private deleted(event: WatchEvent): void {
    const key = event.get('key');
    const [descriptor] = [...this.waiting].findLast(([, { lookup }]) => lookup.get('key') === key) ?? [];
    this.deletions++;
    if (descriptor === undefined) return;
    this.waiting.delete(descriptor);
    this.emit(event, 'delete', 'delete', descriptor);
  }

  private emit(event: WatchEvent, kind: TrafficEvent['kind'], command: string, descriptor: string): void {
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
      client: this.clients.get(descriptor) ?? `connection ${descriptor}`,
    });
  }
}
