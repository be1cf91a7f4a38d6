import { Stack } from '@mantine/core';
import { Empty } from '@/components/ui/Empty';
import { type Fact, Facts } from '@/components/ui/Facts';
import { Loaded } from '@/components/ui/Loaded';
import { Notice } from '@/components/ui/Notice';
import { Section } from '@/components/ui/Section';
import type { Query } from '@/lib/client/api';
import { links } from '@/lib/client/links';
import { useCluster } from '@/lib/client/use-clusters';
import { useInsights } from '@/lib/client/use-scan-summaries';
import { useUrlState } from '@/lib/client/use-url-state';
import type { InsightsReply, Share } from '@/lib/model/insights';
import type { Job } from '@/lib/model/job';
import type { PendingFacts } from '@/lib/model/keys';
import { countOf, formatCount, formatPercent } from '@/lib/model/units';
import { AmountBars } from './AmountBars';
import { CoverageNotice } from './CoverageNotice';
import { Histograms } from './Histograms';
import classes from './keyspace.module.css';
import { DuplicateKeys, LargestKeys } from './NotableKeys';
import { useAmounts, useSample } from './use-sample';

function factsOf(
  { total, neverRead, neverExpiring, duplicates, nodes }: InsightsReply,
  amounts: ReturnType<typeof useAmounts>,
  sampled: boolean,
): Fact[] {
  const share = (label: string, { keys, bytes, known, ratio }: Share, whyUnknown: string): Fact => {
    const count = known < total.keys ? `${amounts.count(keys)} of ${amounts.count(known)} known` : amounts.keys(keys);
    return {
      label,
      value: amounts.percent(ratio),
      note: known > 0 ? `${count} · ${amounts.bytes(bytes)}` : whyUnknown,
    };
  };
  const copies = {
    label: 'On several nodes',
    value: formatCount(sampled ? null : duplicates.keys),
    note: sampled ? 'Needs a full scan' : countOf(duplicates.copies, 'extra copy', 'extra copies'),
  };
  return [
    { label: 'Keys', value: amounts.count(total.keys), note: amounts.bytes(total.bytes) },
    share('Never read', neverRead, 'The server does not say'),
    share('Never expiring', neverExpiring, 'The scan has no TTLs'),
    ...(nodes.length > 1 ? [copies] : []),
  ];
}

function balanceOf({ nodes, total, running, partial }: InsightsReply): string {
  if (running || partial) return 'Not every key is counted, so the nodes cannot be compared';
  const excess = Math.max(...nodes.map(({ keys }) => keys)) / (total.keys / nodes.length) - 1;
  return excess === 0
    ? 'Every node holds as many keys'
    : `The fullest holds ${formatPercent(excess)} more keys than the mean`;
}

function PendingNotice({ pending: { done, total, error } }: { pending: PendingFacts }) {
  const covered = `These figures cover ${formatCount(done)} of ${countOf(total, 'key')}`;
  if (error) return <Notice tone="warning">{`${covered}. ${error}`}</Notice>;
  return <Notice>{`Asking for each key's TTL and idle time. ${covered} so far.`}</Notice>;
}

export function Insights({ scan, db }: { scan: Job; db: number | undefined }) {
  const cluster = useCluster();
  const [params] = useUrlState();
  const [sampled, amounts] = [useSample() !== null, useAmounts()];
  const listOf = (filter: Query) => links.keys(cluster.id, { ...filter, db, only: params.get('only') });
  const addressOf = (node: string) => cluster.nodes.find(({ id }) => id === node)?.address ?? node;

  const contents = (insights: InsightsReply) => {
    const { nodes, largest, duplicates } = insights;
    return (
      <Stack>
        <Section title={sampled ? 'Estimated from the sample' : 'Snapshot'}>
          <Facts large facts={factsOf(insights, amounts, sampled)} />
        </Section>

        <div className={classes.cards}>
          <Histograms insights={insights} listOf={listOf} />

          {nodes.length > 1 && (
            <Section
              title="Balance between nodes"
              hint={sampled ? 'Estimated: small differences are chance' : balanceOf(insights)}
            >
              <AmountBars
                heading="Node"
                bars={nodes.map((node) => ({ ...node, label: addressOf(node.id), href: listOf({ node: node.id }) }))}
              />
            </Section>
          )}
          <LargestKeys keys={largest} listOf={listOf} addressOf={addressOf} />
          {duplicates.keys > 0 && !sampled && (
            <DuplicateKeys duplicates={duplicates} listOf={listOf} addressOf={addressOf} />
          )}
        </div>
      </Stack>
    );
  };

  return (
    <Loaded query={useInsights(scan)} height={420}>
      {(insights) => (
        <>
          <CoverageNotice coverage={insights} />
          {insights.pending && <PendingNotice pending={insights.pending} />}
          {insights.total.keys > 0 ? (
            contents(insights)
          ) : (
            <Empty title={insights.running ? 'No keys yet' : sampled ? 'No keys in the sample' : 'No keys'} />
          )}
        </>
      )}
    </Loaded>
  );
}
