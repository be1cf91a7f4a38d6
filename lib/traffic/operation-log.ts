import type { TrafficEvent } from '@/lib/engines/traffic-source';
import {
  LOG_LENGTH,
  type LogQuery,
  type LogReply,
  type NamedKey,
  type OperationTotal,
  type Outcome,
} from '@/lib/model/capture';
import { readableOf } from '@/lib/model/drupal-key';
import { keyNameOf } from '@/lib/model/key-name';
import type { Figure } from '@/lib/model/metrics';
import type { KeyTally } from './key-table';

export interface Operation {
  time: number;
  operation: string;
  outcome: Outcome | null;
  bytes: Figure;
  client: string;
  node: string;
  of: KeyTally;
}

export function outcomeOf({ kind, ok }: TrafficEvent): Outcome | null {
  if (ok === null) return null;
  if (kind === 'read') return ok ? 'hit' : 'miss';
  return kind === 'write' ? (ok ? 'stored' : 'not-stored') : null;
}

export function namedKeyOf({ key, node, db }: KeyTally): NamedKey {
  const bytes = Buffer.from(key, 'latin1');
  return { id: bytes.toString('base64url'), name: keyNameOf(bytes), node, db };
}

export class OperationTotals {
  private readonly totals = new Map<string, OperationTotal>();

  add({ operation, outcome, bytes }: Operation): void {
    let total = this.totals.get(operation);
    if (!total) {
      total = { operation, count: 0, hits: null, bytes: 0 };
      this.totals.set(operation, total);
    }
    total.count++;
    total.bytes += bytes ?? 0;
    if (outcome === 'hit' || outcome === 'miss') total.hits = (total.hits ?? 0) + Number(outcome === 'hit');
  }

  list(): OperationTotal[] {
    return [...this.totals.values()].map((total) => ({ ...total })).sort((a, b) => b.count - a.count);
  }
}

/** The latest operations of a capture. */
export class OperationLog {
  private readonly ring: Operation[] = [];
  private next = 0;

  add(operation: Operation): void {
    this.ring[this.next] = operation;
    this.next = (this.next + 1) % LOG_LENGTH;
  }

  page({ contains = '', operation, namespace, outcome, client = '', offset, limit }: LogQuery): LogReply {
    const stored = Buffer.from(contains).toString('latin1');
    const matching = [...this.ring.slice(this.next), ...this.ring.slice(0, this.next)]
      .filter(
        (entry) =>
          (operation === undefined || entry.operation === operation) &&
          (namespace === undefined || entry.of.namespace.namespace === namespace) &&
          (outcome === undefined || entry.outcome === outcome) &&
          entry.client.startsWith(client) &&
          (entry.of.key.includes(stored) || readableOf(entry.of.key).includes(contains)),
      )
      // Nodes, and memcached's threads, report in batches.
      .sort((a, b) => a.time - b.time);
    const totals = new OperationTotals();
    for (const entry of matching) totals.add(entry);
    return {
      kept: this.ring.length,
      total: matching.length,
      operations: totals.list(),
      entries: matching.slice(offset, offset + limit).map(({ of, ...entry }) => ({
        ...namedKeyOf(of),
        ...entry,
        namespace: of.namespace.namespace,
        label: of.namespace.label,
      })),
    };
  }
}
