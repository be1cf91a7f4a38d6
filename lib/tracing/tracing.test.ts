import { BasicTracerProvider, InMemorySpanExporter, SimpleSpanProcessor } from '@opentelemetry/sdk-trace-base';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { JobRun } from '@/lib/jobs/job-run';
import { Fault } from '@/lib/model/fault';
import { protocolOf } from './destination';
import { templateOf } from './route-template';
import { Spans } from './spans';

const on = { OTEL_EXPORTER_OTLP_ENDPOINT: 'http://127.0.0.1:4318' };

test.each([
  [{}, null],
  [{ OTEL_SERVICE_NAME: 'caches', OTEL_EXPORTER_OTLP_ENDPOINT: ' ' }, null],
  [{ ...on, OTEL_SDK_DISABLED: 'TRUE' }, null],
  [{ ...on, OTEL_TRACES_EXPORTER: 'none', OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc' }, null],
  [{ ...on, OTEL_SDK_DISABLED: 'false' }, 'http/protobuf'],
  [{ OTEL_TRACES_EXPORTER: 'otlp' }, 'http/protobuf'],
  [{ ...on, OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc', OTEL_EXPORTER_OTLP_TRACES_PROTOCOL: 'http/json' }, 'http/json'],
])('%j asks for %s', (env, protocol) => expect(protocolOf(env)).toBe(protocol));

test.each([
  ['OTEL_EXPORTER_OTLP_PROTOCOL', 'grpc'],
  ['OTEL_TRACES_EXPORTER', 'zipkin'],
  ['OTEL_EXPORTER_OTLP_TRACES_ENDPOINT', 'collector:4318'],
  ['OTEL_EXPORTER_OTLP_ENDPOINT', 'http://'],
])('%s=%s is refused by name', (name, value) => {
  expect(() => protocolOf({ ...on, [name]: value })).toThrow(`${name} must be`);
});

test('a route keeps nothing that the caller typed', () => {
  const typed = fc.string({ unit: 'grapheme', minLength: 1 }).filter((text) => text !== 'nodes');
  fc.assert(
    fc.property(typed, typed, (cluster, node) => {
      const path = `/api/v1/clusters/${encodeURIComponent(cluster)}/nodes/${encodeURIComponent(node)}/stats`;
      expect(templateOf(path, { cluster, node })).toBe('/api/v1/clusters/{cluster}/nodes/{node}/stats');
    }),
    { seed: 9 },
  );
  expect(templateOf('/api/v1/jobs/%zz', { job: 'other' })).toBeUndefined();
});

function recording() {
  const exporter = new InMemorySpanExporter();
  const provider = new BasicTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  return { spans: new Spans(provider.getTracer('test')), ended: () => exporter.getFinishedSpans() };
}
const ids = Array.from({ length: 500 }, (_, index) => `node-${index}`);

test('a round of 500 nodes that are down is one span, which names ten', () => {
  const { spans, ended } = recording();
  const clusters = ids.map((id) => ({
    id,
    coverage: { nodes: 1, up: 0, down: 1 },
    nodes: [{ id, status: 'down', error: { code: 'timeout' } }],
  }));
  spans.poll({ time: Date.now(), clusters });
  expect(ended()).toMatchObject([{ name: 'poll', attributes: { 'cachescope.nodes.down': 500 } }]);
  expect(ended()[0].events).toHaveLength(10);
});

test('a failed job is one span, with the code of the error and not its message', async () => {
  const { spans, ended } = recording();
  const refuse = () => Promise.reject(new Fault('rejected', 'Cannot delete "planted".'));
  const nodes = ids.map((id) => ({ id }));
  const plan = { kind: 'deletion', cluster: 'web', result: () => 'planted', run: (job) => job.onNodes(nodes, refuse) };
  const job = new JobRun(plan);
  spans.job(job);
  await job.execute();
  spans.job(job);
  expect(ended()).toMatchObject([{ attributes: { 'error.type': 'rejected', 'cachescope.nodes.failed': 500 } }]);
  const [{ name, attributes, events, status }] = ended();
  expect(events).toHaveLength(10);
  expect(JSON.stringify({ name, attributes, events, status })).not.toContain('planted');
});
