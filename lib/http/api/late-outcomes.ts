import type { Conclude } from '@/lib/access/audit-log';
import { Job } from '@/lib/model/job';
import { sumKnown } from '@/lib/model/metrics';
import { countOf, formatBytes } from '@/lib/model/units';
import type { Runtime } from '@/lib/runtime';
import { errorOf } from '../replies/replies';

/** The first outcome stands. */
export function firstOutcome(conclude: Conclude): Conclude {
  let concluded = false;
  return (outcome, detail) => {
    if (!concluded) conclude(outcome, detail);
    concluded = true;
  };
}

/** The record of a job is concluded when the job ends, not when it is accepted. */
export async function concludeJob(
  { jobs }: Pick<Runtime, 'jobs'>,
  started: unknown,
  conclude: Conclude,
): Promise<void> {
  const { state, nodes, error } = await jobs.ended(Job.parse(started).id);
  const keys = sumKnown(nodes.map(({ count }) => count ?? null));
  const where = `${nodes.filter(({ ok }) => ok).length} of ${countOf(nodes.length, 'node')}`;
  const done = keys === null ? where : `${countOf(keys, 'key')} on ${where}`;
  const problem = error ?? nodes.find((node) => node.error)?.error;
  // The message of an internal error is not known to be free of values.
  const why = problem?.code === 'internal' ? errorOf(null).body.error.message : problem?.message;
  const detail = [(nodes.length > 0 || !why) && done, why].filter(Boolean).join('. ');
  conclude(state === 'done' ? 'ok' : state === 'cancelled' ? state : 'failed', detail);
}

/** The record of a download is concluded by its last byte, by a failure on the way, or by the client's leaving. */
export function concludeDownload(request: Request, reply: Response, conclude: Conclude): Response {
  if (!reply.body || request.method === 'HEAD') {
    conclude('ok', 'Headers only');
    return reply;
  }
  const source = reply.body.getReader();
  let bytes = 0;
  const left = () => conclude('cancelled', `The client left after ${formatBytes(bytes)}.`);
  if (request.signal.aborted) left();
  request.signal.addEventListener('abort', left);
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const part = await source.read().catch((error: unknown) => {
        conclude('failed', `Stopped after ${formatBytes(bytes)}. ${errorOf(error).body.error.message}`);
        throw error;
      });
      if (part.done) {
        conclude('ok', formatBytes(bytes));
        return controller.close();
      }
      bytes += part.value.length;
      controller.enqueue(part.value);
    },
    cancel(reason) {
      left();
      return source.cancel(reason);
    },
  });
  return new Response(body, reply);
}
