'use client';

import { Box, Group, Skeleton, Stack, Text, Title } from '@mantine/core';
import Link from 'next/link';
import { useSelectedLayoutSegment } from 'next/navigation';
import type { ReactNode } from 'react';
import { FlushButton } from '@/components/flush/FlushButton';
import { NotFound } from '@/components/shell/NotFound';
import { clusterTabs } from '@/components/shell/pages';
import { ReadOnlyMark } from '@/components/shell/ReadOnlyMark';
import { Notice } from '@/components/ui/Notice';
import { useLive } from '@/lib/client/live';
import { ClusterContext, useClusters } from '@/lib/client/use-clusters';
import { useOpenClusterId } from '@/lib/client/use-open-cluster';
import { useSession } from '@/lib/client/use-session';
import classes from './cluster.module.css';
import { describeCoverage, HealthMark } from './Health';

/** Centres a tab in a strip that is too narrow for all. `scrollIntoView` would move the page too. */
function reveal(tab: HTMLElement | null): void {
  const strip = tab?.parentElement;
  if (strip) strip.scrollLeft = tab.offsetLeft - (strip.clientWidth - tab.offsetWidth) / 2;
}

/** A cluster's header and tabs. Its pages are drawn once its nodes have arrived, so `useCluster` is never empty. */
export function ClusterFrame({ children }: { children: ReactNode }) {
  const id = useOpenClusterId();
  const segment = useSelectedLayoutSegment() ?? '';
  const clusters = useClusters();
  const limited = useSession().data?.actor.clusters;
  const hasNodes = useLive((live) => live.nodesOf === id);
  const cluster = clusters?.find((each) => each.id === id);
  if (clusters && !cluster) {
    return limited ? (
      <NotFound title="Not one of your clusters">Your access is limited to the clusters in the side bar.</NotFound>
    ) : (
      <NotFound title="There is no such cluster">No cluster named “{id}” is being watched here.</NotFound>
    );
  }
  const ready = cluster && hasNodes ? cluster : null;
  return (
    <ClusterContext value={ready}>
      <Group justify="space-between" align="flex-start" wrap="nowrap" mih={36}>
        <Group gap="sm" miw={0} style={{ rowGap: 2 }}>
          <Title order={1} style={{ overflowWrap: 'anywhere' }}>
            {id}
          </Title>
          {cluster && (
            <>
              <HealthMark health={cluster.health} />
              {cluster.readOnly && <ReadOnlyMark />}
              <Text size="sm" c="dimmed">
                {cluster.discovery.source ?? cluster.engine} · {describeCoverage(cluster)}
              </Text>
            </>
          )}
        </Group>
        <div style={{ flex: 'none' }}>{ready && <FlushButton />}</div>
      </Group>
      <nav aria-label="Cluster" className={classes.tabs}>
        {clusterTabs.map(({ label, link, segments }) => (
          <Link
            key={label}
            href={link(id)}
            {...(segments.includes(segment) && { 'aria-current': 'page', ref: reveal })}
          >
            {label}
          </Link>
        ))}
      </nav>
      {cluster?.discovery.problem && (
        <Box mb="sm">
          <Notice tone="critical">{cluster.discovery.problem}</Notice>
        </Box>
      )}
      {ready ? (
        children
      ) : (
        <Stack gap="sm" role="status" aria-label="Loading">
          <Skeleton height={140} />
          <Skeleton height={460} />
        </Stack>
      )}
    </ClusterContext>
  );
}
