import { once } from 'node:events';
import { connect } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { Jobs } from '@/lib/jobs/jobs';
import { stoppedAfterTest, watch } from '@/lib/monitor/testing/watch';
import { startMemcached } from '@/lib/servers/local-server';
import { Captures } from './captures';

test('traffic sent as soon as a capture is accepted is in it', async () => {
  const server = await stoppedAfterTest(startMemcached());
  const jobs = new Jobs(() => {});
  onTestFinished(() => jobs.close());
  const { id, progress } = await new Captures(jobs).startListening(watch([server], { engine: 'memcached' }), 600);
  expect(progress.step).toBe('capturing');
  await once(connect(server.port, server.host).end('get a\r\nget b\r\nquit\r\n').resume(), 'close');
  expect((await jobs.cancel(id)).result).toMatchObject({ events: 2 });
});
