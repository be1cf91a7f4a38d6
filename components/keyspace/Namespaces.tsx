import { Button, Group, SegmentedControl, Stack, Text } from '@mantine/core';
import { useFocusReturn } from '@mantine/hooks';
import Link from 'next/link';
import { useRef, useState } from 'react';
import { DeleteMatchDialog } from '@/components/bulk/DeleteMatchDialog';
import { Frameworks } from '@/components/frameworks/Frameworks';
import { Empty } from '@/components/ui/Empty';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { Loaded } from '@/components/ui/Loaded';
import { links } from '@/lib/client/links';
import { useCluster } from '@/lib/client/use-clusters';
import { useNamespaces } from '@/lib/client/use-scan-summaries';
import { useWhyNotChange } from '@/lib/client/use-session';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Job } from '@/lib/model/job';
import type { NamespacesReply } from '@/lib/model/namespaces';
import { CoverageNotice } from './CoverageNotice';
import { levelRows } from './level-rows';
import { NamespacePath } from './NamespacePath';
import { NamespaceTable } from './NamespaceTable';
import { Treemap } from './Treemap';
import { useAmounts, useSample } from './use-sample';

export function Namespaces({ scan, db }: { scan: Job; db: number | undefined }) {
  const cluster = useCluster();
  const whyNot = useWhyNotChange(cluster);
  const [params, update] = useUrlState();
  const query = useNamespaces(scan, params.get('ns') ?? '');
  const [deleting, setDeleting] = useState<string | null>(null);
  useFocusReturn({ opened: deleting !== null });
  const path = useRef<HTMLElement>(null);

  const [sample, amounts] = [useSample(), useAmounts()];
  const sized = query.data?.total.bytes !== null;
  const measure = sized && params.get('measure') !== 'keys' ? 'bytes' : 'keys';
  const open = (ns: string) => {
    update({ ns }, 'push');
    // The row that was chosen is about to go, and the focus would go with it.
    path.current?.focus();
  };

  const actions = (namespace: string, variant = 'subtle') => (
    <>
      <Button
        component={Link}
        prefetch={false}
        href={links.keys(cluster.id, { q: namespace, by: 'namespace', db, only: params.get('only') })}
        size="compact-xs"
        variant={variant}
        aria-label={`List keys of ${namespace}`}
      >
        List keys
      </Button>
      <GuardedButton
        size="compact-xs"
        variant={variant}
        color="gray"
        aria-label={`Delete ${namespace}`}
        whyNot={whyNot}
        onClick={() => setDeleting(namespace)}
      >
        Delete…
      </GuardedButton>
    </>
  );

  const contents = (level: NamespacesReply) => {
    if (level.total.keys === 0 && sample)
      return <Empty title="No keys here in the sample">The cache may still hold some.</Empty>;
    if (level.total.keys === 0) return <Empty title={level.running ? 'No keys here yet' : 'No keys here'} />;
    if (level.total.keys === level.direct.keys) {
      return (
        <Empty title="No further namespaces">
          None of {sample ? 'the sampled' : 'these'} keys has another separator.
        </Empty>
      );
    }
    const shown = { rows: levelRows(level, measure), measure, onOpen: open } as const;
    return (
      <>
        <Treemap {...shown} />
        <NamespaceTable {...shown} actions={actions} />
      </>
    );
  };

  return (
    <Stack gap="xs">
      <Group justify="space-between" gap="xs">
        <Text size="xs" c="dimmed">
          Keys grouped by prefix. &lt;id&gt; stands for any number, hash, UUID or token.
        </Text>
        <SegmentedControl
          size="xs"
          aria-label="Measure by"
          value={measure}
          onChange={(value) => update({ measure: value === 'keys' ? value : null })}
          data={[
            { value: 'bytes', label: 'By size', disabled: !sized },
            { value: 'keys', label: 'By keys' },
          ]}
        />
      </Group>
      <Loaded query={query} height={420}>
        {(level) => {
          const here = level.path.at(-1)?.namespace;
          return (
            <>
              <CoverageNotice coverage={level} />
              <Group justify="space-between" gap="xs" mih={24}>
                <NamespacePath ref={path} path={level.path} onOpen={open} />
                <Group gap="xs">
                  <Text size="sm" c="dimmed" role="status">
                    {query.isPlaceholderData
                      ? 'Counting…'
                      : `${amounts.keys(level.total.keys)}${sized ? ` · ${amounts.bytes(level.total.bytes)}` : ''}`}
                  </Text>
                  {here && level.total.keys > 0 && actions(here, 'default')}
                </Group>
              </Group>
              {contents(level)}
            </>
          );
        }}
      </Loaded>
      {!params.get('ns') && <Frameworks scan={scan} db={db} />}
      {deleting !== null && (
        <DeleteMatchDialog match={{ namespace: deleting }} db={db} onClose={() => setDeleting(null)} />
      )}
    </Stack>
  );
}
