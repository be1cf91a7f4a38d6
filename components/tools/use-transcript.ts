import { skipToken, useQuery, useQueryClient } from '@tanstack/react-query';
import { type NodePlace, sendCommand } from '@/lib/client/use-tools';
import type { ConsoleReply } from '@/lib/model/tools';

const KEPT = 100;

export interface Exchange {
  id: number;
  line: string;
  db: number | undefined;
  reply?: ConsoleReply;
  problem?: string;
}

/** Commands hold values, so they stay in the page's memory: through changes of page, and never on disk. */
export function useTranscript(at: NodePlace) {
  const queries = useQueryClient();
  const queryKey = ['transcript', `${at.cluster}/${at.node}`];
  const exchanges = useQuery<Exchange[]>({ queryKey, queryFn: skipToken, gcTime: Number.POSITIVE_INFINITY }).data ?? [];
  const update = (change: (before: Exchange[]) => Exchange[]) =>
    queries.setQueryData<Exchange[]>(queryKey, (before = []) => change(before));

  async function run(line: string, db: number | undefined): Promise<void> {
    const id = performance.now();
    update((before) => [...before, { id, line, db }].slice(-KEPT));
    const end = await sendCommand(at, { line, db }).then(
      (reply) => ({ reply }),
      (error: Error) => ({ problem: error.message }),
    );
    update((before) => before.map((exchange) => (exchange.id === id ? { ...exchange, ...end } : exchange)));
  }

  return { exchanges, run, clear: () => update(() => []) };
}
