import type { TrafficEvent } from '@/lib/engines/traffic-source';
import { type BusyKey, type Measure, type NamespaceTraffic, STAMPEDE } from '@/lib/model/capture';
import { labelOf } from '@/lib/model/drupal-key';
import type { Figure } from '@/lib/model/metrics';
import { namespaceOf } from '@/lib/naming/namespaces/namespace-of';
import { busiest, hashOf, KeyTable, type KeyTally } from './key-table';
import { namedKeyOf, type OperationLog, OperationTotals, outcomeOf } from './operation-log';

const MAX_NAMESPACES = 500;
const MAX_WAITING_CLIENTS = 32;
const LISTED_KEYS = 50;

function noteMiss(tally: KeyTally, { time, client }: TrafficEvent): void {
  // Threads report in batches, so an earlier miss can come after a later one.
  if (!tally.burst || Math.abs(time - tally.burst.time) > STAMPEDE.windowMs) {
    tally.burst = { time, waiting: [client], refills: 0 };
  } else if (tally.burst.waiting.length < MAX_WAITING_CLIENTS && !tally.burst.waiting.includes(client)) {
    tally.burst.waiting.push(client);
  }
}

function noteRefill(tally: KeyTally, { client }: TrafficEvent): void {
  const { burst } = tally;
  const at = burst?.waiting.indexOf(client, burst.refills) ?? -1;
  if (!burst || at < 0) return;
  // Those that have refilled it go first, so none counts twice.
  burst.waiting.unshift(...burst.waiting.splice(at, 1));
  burst.refills++;
  if (burst.refills >= Math.max(STAMPEDE.clients, tally.stampede?.clients ?? 0)) {
    tally.stampede = { time: burst.time, clients: burst.refills };
  }
}

/** Adds up a capture's events in bounded memory. Totals by operation and by namespace are always exact. */
export class TrafficTally {
  events = 0;
  /** A hit or a store came without a size, as before memcached 1.6.11, so sums of bytes would fall short. */
  private lacksSizes = false;
  private readonly keys = new KeyTable();
  private readonly namespaces = new Map<string, NamespaceTraffic>();
  private readonly operations = new OperationTotals();

  constructor(private readonly log: OperationLog) {}

  record(node: string, event: TrafficEvent): void {
    const { kind, time, bytes, client } = event;
    const tally = this.tallyOf(node, event);
    const { namespace } = tally;
    const outcome = outcomeOf(event);
    this.events++;
    if (bytes === null && (outcome === 'hit' || outcome === 'stored')) this.lacksSizes = true;
    tally.bytes += bytes ?? 0;
    namespace.bytes = (namespace.bytes ?? 0) + (bytes ?? 0);
    if (kind === 'read') {
      tally.reads++;
      namespace.reads++;
    } else if (kind === 'write') {
      tally.writes++;
      namespace.writes++;
      noteRefill(tally, event);
    }
    if (outcome === 'miss') {
      tally.misses++;
      namespace.misses = (namespace.misses ?? 0) + 1;
      noteMiss(tally, event);
    }
    const operation = { time, operation: event.command, outcome, bytes, client, node, of: tally };
    this.operations.add(operation);
    this.log.add(operation);
  }

  summary(tellsHits: boolean) {
    const { sampleRate } = this.keys;
    const [all, sample] = [this.keys.all(), this.keys.sample()];
    const known = (bytes: Figure) => (this.lacksSizes ? null : bytes);
    const busyKeyOf = (tally: KeyTally): BusyKey => {
      const { reads, writes, bytes, misses } = tally;
      return { ...namedKeyOf(tally), reads, writes, bytes: known(bytes), misses: tellsHits ? misses : null };
    };
    const top = (measure: Measure, among = all) => busiest(among, LISTED_KEYS, (key) => key[measure]).map(busyKeyOf);
    const group = (measure: Measure, belongs: (tally: KeyTally) => boolean) => {
      const members = sample.filter(belongs);
      return { count: Math.round(members.length / sampleRate), keys: top(measure, members) };
    };
    const stampedes = busiest(all, LISTED_KEYS, ({ stampede }) => stampede?.clients ?? 0).flatMap((tally) =>
      tally.stampede ? [{ ...namedKeyOf(tally), ...tally.stampede }] : [],
    );
    return {
      events: this.events,
      keys: Math.round(sample.length / sampleRate),
      sampleRate,
      hotKeys: busiest(all, LISTED_KEYS, ({ reads, writes }) => reads + writes).map(busyKeyOf),
      hotKeysBy: { reads: top('reads'), writes: top('writes'), bytes: top('bytes'), misses: top('misses') },
      namespaces: [...this.namespaces.values()]
        .map((row) => ({ ...row, bytes: known(row.bytes) }))
        .map((row) => (tellsHits ? { ...row, misses: row.misses ?? 0, hits: row.reads - (row.misses ?? 0) } : row))
        .sort((a, b) => b.reads + b.writes - a.reads - a.writes),
      operations: this.operations.list(),
      neverRead: group('writes', ({ reads, writes }) => writes > 0 && reads === 0),
      // One miss is how every key begins.
      alwaysMissing: tellsHits ? group('misses', ({ reads, misses }) => misses > 1 && misses === reads) : null,
      stampedes: tellsHits ? stampedes : null,
    };
  }

  private tallyOf(node: string, { source, start, end, db }: TrafficEvent): KeyTally {
    const key = source.toString('latin1', start, end);
    const identity = db === undefined ? key : `${db} ${key}`;
    return (
      this.keys.get(identity) ??
      this.keys.add(identity, {
        key,
        db: db ?? null,
        node,
        namespace: this.namespaceNamed(namespaceOf(source.subarray(start, end))),
        hash: hashOf(identity),
        reads: 0,
        writes: 0,
        bytes: 0,
        misses: 0,
        burst: null,
        stampede: null,
      })
    );
  }

  private namespaceNamed(namespace: string): NamespaceTraffic {
    const known = this.namespaces.get(namespace);
    if (known) return known;
    if (namespace && this.namespaces.size >= MAX_NAMESPACES) return this.namespaceNamed('');
    const row = { namespace, label: labelOf(namespace), reads: 0, hits: null, misses: null, writes: 0, bytes: 0 };
    this.namespaces.set(namespace, row);
    return row;
  }
}
