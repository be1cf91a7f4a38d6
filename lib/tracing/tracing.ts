import { setTimeout as sleep } from 'node:timers/promises';
import type { Logger } from 'pino';
import type { JobRun } from '@/lib/jobs/job-run';
import type { Sample } from '@/lib/model/events';
import { problemOf } from '@/lib/model/fault';
import { protocolOf } from './destination';
import type { Params } from './route-template';
import type { Spans } from './spans';

const LONGEST_FLUSH_MS = 500;

/** Traces requests, polls and jobs if the `OTEL_*` variables ask for it. Otherwise the SDK is never loaded. */
export class Tracing {
  private spans: Spans | undefined;
  private flush: (() => Promise<void>) | undefined;

  constructor(log: Logger) {
    // The variables are often set for a whole host, so ones that cannot be followed do not stop the dashboard.
    this.start(log).catch((error) => log.error(`No traces are sent. ${problemOf(error).message}`));
  }

  private async start(log: Logger): Promise<void> {
    const protocol = protocolOf(process.env);
    if (!protocol) return;
    const [{ providerOf }, { Spans }] = await Promise.all([import('./provider'), import('./spans')]);
    const provider = providerOf(protocol, log);
    this.spans = new Spans(provider.getTracer('cachescope'));
    this.flush = () => provider.shutdown();
    log.info({ protocol }, 'Sending traces');
  }

  request(request: Request, params: Params, answer: () => Promise<Response>): Promise<Response> {
    return this.spans ? this.spans.request(request, params, answer) : answer();
  }

  poll(round: Sample): void {
    this.spans?.poll(round);
  }

  job(job: JobRun): void {
    this.spans?.job(job);
  }

  /** Sends what is waiting, unless the collector is too slow to take it. */
  async stop(): Promise<void> {
    if (this.flush) await Promise.race([this.flush().catch(() => {}), sleep(LONGEST_FLUSH_MS)]);
  }
}
