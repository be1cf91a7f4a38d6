import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { FloodGate } from '@/lib/engines/flood-gate';
import type { TrafficEvent, TrafficLosses, TrafficRequest } from '@/lib/engines/traffic-source';
import { Fault, isFault } from '@/lib/model/fault';
import type { RedisConnection } from '../connection';
import { ownClientName } from '../handshake';
import type { RedisLink } from '../link';
import { command, faultOf } from '../replies';
import { BacklogGuard } from './backlog-guard';
import { type KeyPositions, keyPositionsOf } from './key-positions';
import { MonitorLag } from './monitor-lag';
import { MonitorParser } from './monitor-parser';

/** Redis drops nothing: what a monitor has not read piles up in the server's memory. */
const MAX_LAG_MS = 3000;
const ANSWER_MS = 10_000;

/** `PING marker` and `CLIENT SETNAME name` show which clients are Cachescope's, even behind NAT. */
const SIGNS: [string, KeyPositions][] = [
  ['ping', { command: 'sign', kind: 'other', first: 1, last: 1, step: 1 }],
  ['client', { command: 'sign', kind: 'other', first: 2, last: 2, step: 1 }],
];

async function failureOf(connection: RedisConnection): Promise<never> {
  if (!connection.fault) await once(connection.dropped, 'abort');
  throw connection.fault;
}

async function monitor(
  link: RedisLink,
  connection: RedisConnection,
  keyPositions: ReadonlyMap<string, KeyPositions>,
  { signal, onReady }: TrafficRequest,
  visit: (event: TrafficEvent) => void,
): Promise<TrafficLosses> {
  const { address } = connection;
  // Every client of a Unix socket goes by the socket's path.
  const tellsOwn = 'host' in connection.endpoint;
  const [marker, ownName] = [`cachescope:${randomUUID()}`, ownClientName()];
  const ownClients = new Set<string>();
  const gate = new FloodGate();
  let arrived = () => {};
  const arrival = () =>
    new Promise<void>((resolve) => {
      arrived = resolve;
    });
  const parser = new MonitorParser(
    new Map([...keyPositions, ...SIGNS]),
    (answer) => {
      if (answer !== '+OK') throw faultOf(new Error(answer.slice(1)), 'MONITOR', address);
      arrived();
    },
    (event) => {
      if (event.command !== 'sign') return ownClients.has(event.client) || !gate.admits() ? undefined : visit(event);
      const sign = event.source.toString('latin1', event.start, event.end);
      if (tellsOwn && (sign === marker || sign === ownName)) ownClients.add(event.client);
      if (sign === marker) arrived();
    },
  );
  const guard = await BacklogGuard.open(link, connection, 'The capture');
  const lag = new MonitorLag();
  function read(chunk: Buffer): void {
    const before = parser.time;
    parser.push(chunk);
    guard.received(chunk.length);
    if (parser.time === 0) return;
    lag.note(chunk.length, parser.time);
    guard.judge(lag.backlogBytes);
    // One long line may take its time.
    if (parser.time === before || lag.ms <= MAX_LAG_MS) return;
    throw new Fault('busy', `${address} is too busy to follow. The capture stopped to spare the server's memory.`);
  }
  async function mark(): Promise<void> {
    const seen = arrival();
    await (await link.connection()).send([command('PING', marker)]);
    // A user who may not PING sends no marker.
    await Promise.race([seen, sleep(MAX_LAG_MS, null, { ref: false })]);
  }

  const answered = arrival();
  connection.monitor((chunk) => {
    try {
      read(chunk);
    } catch (fault) {
      connection.drop(fault as Fault);
    }
  });
  if (await Promise.race([answered, sleep(ANSWER_MS, 'late', { ref: false })])) {
    throw new Fault('timeout', `${address} did not answer MONITOR.`);
  }
  await mark();
  onReady({ tellsHits: false, tellsOwn });
  if (!signal.aborted) await once(signal, 'abort');
  await mark();
  return { dropped: parser.skipped + gate.refused, falseReads: 0 };
}

export async function captureTraffic(
  link: RedisLink,
  request: TrafficRequest,
  visit: (event: TrafficEvent) => void,
): Promise<TrafficLosses> {
  await link.connectionFor('traffic');
  const keyPositions = keyPositionsOf(await link.commands.specs());
  const connection = await link.separateConnection();
  try {
    return await Promise.race([failureOf(connection), monitor(link, connection, keyPositions, request, visit)]);
  } catch (fault) {
    if (isFault(fault, 'denied', 'unsupported')) link.probed.refusals.traffic = fault;
    throw fault;
  } finally {
    connection.drop(new Fault('cancelled', 'The capture has ended.'));
  }
}
