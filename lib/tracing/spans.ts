import { AsyncLocalStorage } from 'node:async_hooks';
import {
  type Context,
  ROOT_CONTEXT,
  type Span,
  SpanKind,
  SpanStatusCode,
  type Tracer,
  trace,
} from '@opentelemetry/api';
import { parseTraceParent } from '@opentelemetry/core';
import type { JobRun } from '@/lib/jobs/job-run';
import type { Sample } from '@/lib/model/events';
import { type Params, templateOf } from './route-template';

const MOST_NODES_NAMED = 10;

interface Failure {
  cluster: string;
  node: string;
  code: string | undefined;
}

function fail(span: Span, code = 'internal'): void {
  span.setAttribute('error.type', code).setStatus({ code: SpanStatusCode.ERROR });
}

function nameFailures(span: Span, failures: Failure[], time: number): void {
  for (const { cluster, node, code } of failures.slice(0, MOST_NODES_NAMED)) {
    span.addEvent('node failed', { 'cachescope.cluster': cluster, 'cachescope.node': node, 'error.type': code }, time);
  }
}

/** `tracestate` and `baggage` are the caller's free text, and are not passed on. */
function callerOf({ headers }: Request): Context {
  const parent = parseTraceParent(headers.get('traceparent') ?? '');
  return parent ? trace.setSpanContext(ROOT_CONTEXT, { ...parent, isRemote: true }) : ROOT_CONTEXT;
}

/** All that a span ever holds. Errors go by their code, since a message may quote a key. */
export class Spans {
  private readonly current = new AsyncLocalStorage<Context>();

  constructor(private readonly tracer: Tracer) {}

  async request(request: Request, params: Params, answer: () => Promise<Response>): Promise<Response> {
    const { method } = request;
    const route = templateOf(new URL(request.url).pathname, params);
    const span = this.tracer.startSpan(
      route ? `${method} ${route}` : method,
      { kind: SpanKind.SERVER, attributes: { 'http.request.method': method, 'http.route': route } },
      callerOf(request),
    );
    let status = 500;
    try {
      const response = await this.current.run(trace.setSpan(ROOT_CONTEXT, span), answer);
      status = response.status;
      return response;
    } finally {
      span.setAttribute('http.response.status_code', status);
      // Only a success shows that the name is a cluster's, and not just something typed.
      if (status < 400 && params.cluster) span.setAttribute('cachescope.cluster', params.cluster);
      if (status >= 500) fail(span, String(status));
      span.end();
    }
  }

  /** One span for a round that has just ended, however many nodes it asked. */
  poll({ time, clusters }: Sample): void {
    const span = this.tracer.startSpan('poll', { startTime: new Date(time) }, ROOT_CONTEXT);
    if (!span.isRecording()) return;
    const total = (figure: 'nodes' | 'up' | 'down') =>
      clusters.reduce((sum, { coverage }) => sum + coverage[figure], 0);
    span.setAttributes({
      'cachescope.clusters': clusters.length,
      'cachescope.nodes': total('nodes'),
      'cachescope.nodes.up': total('up'),
      'cachescope.nodes.down': total('down'),
    });
    const failures = clusters.flatMap(({ id: cluster, nodes }) =>
      nodes
        .filter(({ status }) => status === 'down')
        .map(({ id, error }) => ({ cluster, node: id, code: error?.code })),
    );
    nameFailures(span, failures, Date.now());
    if (failures[0]) fail(span, failures[0].code);
    span.end(new Date());
  }

  /** A job's end is announced in the asynchronous context of the request that started it, which becomes its parent. */
  job(job: JobRun): void {
    if (job.endedAt === null) return;
    const { id, kind, cluster, state, startedAt, progress, nodes, error } = job.view();
    const failures = nodes.filter(({ ok }) => !ok).map((node) => ({ cluster, node: node.id, code: node.error?.code }));
    const attributes = {
      'cachescope.cluster': cluster,
      'cachescope.job.id': id,
      'cachescope.job.state': state,
      'cachescope.job.done': progress.done,
      'cachescope.nodes': nodes.length,
      'cachescope.nodes.failed': failures.length,
    };
    const parent = this.current.getStore() ?? ROOT_CONTEXT;
    const span = this.tracer.startSpan(`job ${kind}`, { startTime: new Date(startedAt), attributes }, parent);
    nameFailures(span, failures, job.endedAt);
    if (state === 'failed') fail(span, error?.code ?? failures[0]?.code);
    span.end(new Date(job.endedAt));
  }
}
