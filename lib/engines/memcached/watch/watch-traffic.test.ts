import { expect, test } from 'vitest';
import { WatchParser } from './watch-parser';
import { TrafficReader } from './watch-traffic';

function read(...lines) {
  const events = [];
  const reader = new TrafficReader(
    'marker',
    () => {},
    (event) => events.push({ ...event, key: `${event.source}` }),
  );
  const parser = new WatchParser({ wants: () => true, event: (event) => reader.read(event) }, () => {});
  parser.push(Buffer.from(`OK\r\n${lines.map((line, at) => `ts=100.5000 gid=${at + 1} ${line}\n`).join('')}`));
  reader.releaseWaiting(true);
  return events;
}

test("pairs a store with its own connection's lookup, whatever comes between", () => {
  expect(
    read(
      'type=item_get key=a status=not_found clsid=0 cfd=1 size=0',
      'type=item_get key=a status=not_found clsid=0 cfd=2 size=0',
      'type=item_store key=a status=stored cmd=set ttl=0 clsid=1 cfd=1 size=2',
    ),
  ).toMatchObject([
    { kind: 'write', client: 'connection 1', bytes: 2, ttlSec: -1, time: 100_005 },
    { kind: 'read', client: 'connection 2', ok: false },
  ]);
});

test('a delete that the server names is no read', () => {
  expect(
    read('type=item_get key=a status=found clsid=1 cfd=1 size=2', 'type=deleted key=a cmd=delete clsid=1 size=2'),
  ).toMatchObject([{ kind: 'delete', key: 'a', client: 'connection 1' }]);
});

test('a descriptor is ours only until another client gets it', () => {
  expect(
    read(
      'type=item_get key=marker status=not_found clsid=0 cfd=1 size=0',
      'type=item_get key=ours status=not_found clsid=0 cfd=1 size=0',
      'type=conn_new rip=10.0.0.1 rport=5000 transport=tcp cfd=1',
      'type=item_get key=theirs status=expired clsid=0 cfd=1 size=0',
    ),
  ).toMatchObject([{ key: 'theirs', client: '10.0.0.1:5000', ok: false }]);
});

test('a line that comes after its descriptor has changed hands keeps its client', () => {
  expect(
    read(
      'gid=10 type=conn_new rip=10.0.0.1 rport=1 transport=tcp cfd=1',
      'gid=20 type=conn_new rip=10.0.0.2 rport=2 transport=tcp cfd=1',
      'gid=21 type=item_get key=b status=found clsid=1 cfd=1 size=1',
      'gid=11 type=item_get key=a status=found clsid=1 cfd=1 size=1',
    ),
  ).toMatchObject([
    { key: 'b', client: '10.0.0.2:2' },
    { key: 'a', client: '10.0.0.1:1' },
  ]);
});
