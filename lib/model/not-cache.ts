import { z } from 'zod';
import { DbParam } from './keys';
import { countOf } from './units';

/** What applications keep beside their cache, and cannot compute again. */
export const Holding = z.object({
  kind: z
    .enum(['jobs', 'queues', 'logins', 'locks', 'queue-keys'])
    .describe('`queues` are those whose jobs could not be counted; `queue-keys` hold job data, results or bookkeeping'),
  count: z.number(),
  accuracy: z.enum(['exact', 'at-least', 'estimate']),
  sources: z.array(z.string()).describe('The libraries that write such keys'),
});
export type Holding = z.infer<typeof Holding>;

export const NotCacheQuery = z.object({ db: DbParam.optional().describe('Default: what a flush would empty') });

export const NotCache = z.object({
  nodes: z.array(
    z.object({
      id: z.string(),
      holdings: z.array(Holding),
      sampled: z.boolean().describe('Only a share of the keys was read'),
      problem: z.string().nullable().describe('Why the node may hold more'),
    }),
  ),
});
export type NotCache = z.infer<typeof NotCache>;

const nouns: Record<Holding['kind'], [one: string, many?: string]> = {
  jobs: ['queued job'],
  queues: ['queue of unknown length', 'queues of unknown length'],
  logins: ['login'],
  locks: ['lock'],
  'queue-keys': ['key of job data', 'keys of job data'],
};
const hedges: Record<Holding['accuracy'], string> = { exact: '', 'at-least': 'at least ', estimate: 'about ' };

/** One holding of each kind. A sum is as unsure as its least sure part. */
export const sumHoldings = (holdings: Holding[]): Holding[] =>
  Holding.shape.kind.options.flatMap((kind) => {
    const parts = holdings.filter((part) => part.kind === kind && part.count > 0);
    const accuracy = Holding.shape.accuracy.options.findLast((one) => parts.some((part) => part.accuracy === one));
    const count = parts.reduce((sum, part) => sum + part.count, 0);
    return accuracy
      ? { kind, count, accuracy, sources: [...new Set(parts.flatMap((part) => part.sources))].sort() }
      : [];
  });

/** "1,204 queued jobs and about 8,000 logins" */
const listOf = (holdings: Holding[]): string =>
  new Intl.ListFormat('en-GB').format(
    holdings.map(({ kind, count, accuracy }) => {
      const shown = accuracy === 'estimate' ? Number(count.toPrecision(2)) : count;
      return hedges[accuracy] + countOf(shown, ...nouns[kind]);
    }),
  );

/** `headline` is null when nothing was found. */
export interface NotCacheWarning {
  headline: string | null;
  details: string[];
}

function warningOf(lead: string, holdings: Holding[]): NotCacheWarning {
  if (holdings.length === 0) return { headline: null, details: [] };
  const sources = [...new Set(holdings.flatMap((holding) => holding.sources))].sort();
  const whose = sources.length ? ` (${sources.join(', ')})` : '';
  return {
    headline: `${lead} ${listOf(holdings)}.`,
    details: [`By their names these are not cache${whose}, so they will not come back.`],
  };
}

export const deletionWarningOf = (holdings: Holding[] = []): NotCacheWarning => warningOf('This takes in', holdings);

/** What flushing these nodes would destroy beside cache, and how sure that is. */
export function flushWarningOf(nodes: NotCache['nodes']): NotCacheWarning {
  const unread = nodes.filter(({ problem }) => problem);
  const sampled = nodes.some((node) => node.sampled);
  const holdings = sumHoldings(nodes.flatMap((node) => node.holdings)).map(
    (holding): Holding =>
      holding.accuracy === 'exact' && (sampled || unread.length > 0) ? { ...holding, accuracy: 'at-least' } : holding,
  );
  const { headline, details } = warningOf('This also holds', holdings);
  if (sampled) {
    details.push(
      headline
        ? 'The figures come from a sample of the keys, which can miss a queue.'
        : 'A sample of the keys showed no queues, logins or locks, but it can miss a few.',
    );
  }
  if (unread.length > 0) {
    const where = nodes.length > 1 ? ` on ${unread.length} of ${nodes.length} nodes` : '';
    details.push(`Queues, logins and locks could not be counted${where}. ${unread[0]?.problem}`);
  }
  return { headline, details };
}

/** For a terminal. */
export const linesOf = ({ headline, details }: NotCacheWarning): string[] =>
  headline ? [`Warning: ${headline}`, ...details] : details;
