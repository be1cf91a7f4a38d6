'use client';

import { Skeleton, Stack } from '@mantine/core';
import { CircleSlash } from 'lucide-react';
import { ImportButton } from '@/components/bulk/ImportButton';
import { Empty } from '@/components/ui/Empty';
import { Section } from '@/components/ui/Section';
import { NewKeyButton } from '@/components/values/NewKeyButton';
import { ValueDrawer } from '@/components/values/ValueDrawer';
import { useCluster } from '@/lib/client/use-clusters';
import { useRescan } from '@/lib/client/use-scan';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Node } from '@/lib/model/cluster';
import { DatabaseSelect } from './DatabaseSelect';
import { KeyBrowser } from './KeyBrowser';
import { KeyLookup } from './KeyLookup';
import classes from './keys.module.css';
import { keysViewOf } from './keys-view';

/** Why no node can list its keys, or null if one might. A node that is down says so through the scan. */
function whyNoListing(primaries: Node[]): string | null {
  if (primaries.length === 0) return 'This cluster has no node that holds keys of its own.';
  if (primaries.some((node) => node.status !== 'up' || node.capabilities.keys.available)) return null;
  return [...new Set(primaries.map((node) => node.capabilities.keys.reason))].join(' ');
}

export function KeysPage() {
  const cluster = useCluster();
  const [params, update] = useUrlState();
  const view = keysViewOf(params);
  const whyNot = whyNoListing(cluster.nodes.filter((node) => node.role === 'primary'));
  const rescan = useRescan(cluster.id, view.scope);
  if (cluster.health === 'pending') return <Skeleton height={420} role="status" aria-label="Connecting" />;
  return (
    <>
      <Section
        title="Keys"
        hint="One scan, shared by every viewer. Searching reads the snapshot, not the cache."
        actions={
          <>
            <DatabaseSelect db={view.db} onChange={(db) => update({ db })} />
            <KeyLookup />
            <NewKeyButton db={view.db} />
            <ImportButton db={view.db} onImported={() => whyNot === null && rescan.mutate()} />
          </>
        }
      >
        <Stack gap="sm" className={classes.panels}>
          {whyNot === null ? (
            <KeyBrowser key={`${cluster.id}/${view.db}/${view.only}`} view={view} />
          ) : (
            <Empty icon={CircleSlash} title="Keys cannot be listed here">
              {whyNot}
            </Empty>
          )}
        </Stack>
      </Section>
      <ValueDrawer query={view.opened} onClose={() => update({ key: null, name: null, at: null, show: null })} />
    </>
  );
}
