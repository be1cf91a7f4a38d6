import { randomBytes } from 'node:crypto';
import { connect, createServer } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { onLoopback } from './loopback';
import { slowLink } from './slow-link';

test('a slow link passes every byte on, and no sooner than its rate allows', async () => {
  const sent = randomBytes(200_000);
  const server = await onLoopback(createServer((socket) => socket.end(sent)));
  const link = await slowLink(server.endpoint, 1_000_000);
  onTestFinished(server.stop);
  onTestFinished(link.stop);
  const start = performance.now();
  expect((await buffer(connect(link.endpoint))).equals(sent)).toBe(true);
  expect(performance.now() - start).toBeGreaterThan(180);
});
