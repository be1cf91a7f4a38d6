import { addressOf } from '@/lib/engines/endpoint';
import type { WatchEvent } from './watch-parser';

const KEPT_A_DESCRIPTOR = 32;

export interface WatchedClient {
  /** The number of the log line that opened it; 0 if it is older than the watch. */
  since: number;
  name: string;
  own: boolean;
}

/**
 * Who is behind each line of a log. Lines name only a descriptor, which the next connection reuses, and threads report
 * in batches: a line can come after its descriptor has changed hands. Its number, `gid`, tells whose it was.
 */
export class WatchClients {
  /** Our ends of connections, until the log names their descriptors. */
  readonly ownAddresses = new Set<string>();
  /** Latest first. */
  private readonly holders = new Map<string, WatchedClient[]>();
  private readonly earliest = new Map<string, WatchedClient>();

  of(event: WatchEvent): WatchedClient {
    const descriptor = event.get('cfd') ?? '';
    const line = Number(event.get('gid'));
    return this.holders.get(descriptor)?.find(({ since }) => since <= line) ?? this.beforeTheWatch(descriptor);
  }

  beforeTheWatch(descriptor: string): WatchedClient {
    const client = this.earliest.get(descriptor) ?? { since: 0, name: `connection ${descriptor}`, own: false };
    this.earliest.set(descriptor, client);
    return client;
  }

  opened(event: WatchEvent): void {
    const descriptor = event.get('cfd') ?? '';
    const [host, port] = [event.get('rip'), Number(event.get('rport'))];
    const name = host && port ? addressOf({ host, port }) : `connection ${descriptor}`;
    const client = { since: Number(event.get('gid')), name, own: this.ownAddresses.delete(name) };
    const holders = [client, ...(this.holders.get(descriptor) ?? [])].sort((a, b) => b.since - a.since);
    this.holders.set(descriptor, holders.slice(0, KEPT_A_DESCRIPTOR));
  }
}
