import { Group, Stack, Text } from '@mantine/core';
import { Lock } from 'lucide-react';
import { useMemo } from 'react';
import { CensusNotices, NoCensus } from '@/components/census/CensusState';
import { TakeCensus } from '@/components/census/TakeCensus';
import { ResetZoom } from '@/components/charts/RangeActions';
import { RangePicker } from '@/components/charts/RangePicker';
import { SpanPicker } from '@/components/charts/SpanPicker';
import { formatSpan } from '@/components/charts/span';
import { useRange, useZoom } from '@/components/charts/use-range';
import { Empty } from '@/components/ui/Empty';
import { Loaded } from '@/components/ui/Loaded';
import { Section } from '@/components/ui/Section';
import { formatNear } from '@/components/ui/time';
import { useCensus, useNamespaceHistory } from '@/lib/client/use-census';
import { useOpenClusterId } from '@/lib/client/use-open-cluster';
import { useHasRole } from '@/lib/client/use-session';
import type { Census, NamespaceHistory } from '@/lib/model/census';
import { countOf } from '@/lib/model/units';
import { Changes } from './Changes';
import { NamespaceChart } from './NamespaceChart';
import { NamespaceTable } from './NamespaceTable';
import { stacked } from './namespace-layers';

const USUAL_RANGE = '24h';

function describeSample({ takenAt, exact, sampledKeys, sampledNodes, nextAt }: Census): string | null {
  if (takenAt === null) return null;
  const keys = countOf(sampledKeys, 'key');
  const basis = exact
    ? `The whole cluster's ${keys}`
    : `Estimates for the whole cluster, from a sample of ${keys} on ${countOf(sampledNodes, 'node')}`;
  return `${basis}, read at ${formatNear(takenAt)}.${nextAt === null ? '' : ` The next census is at ${formatNear(nextAt)}.`}`;
}

/** What fills the open cluster, and what grew. */
export function NamespaceMemory() {
  const query = useCensus(useOpenClusterId());
  const permitted = useHasRole('inspector');
  if (permitted === false) {
    return (
      <Section title="Memory by namespace">
        <Empty icon={Lock} title="Not permitted">
          Namespaces are parts of key names, so seeing what grew needs the inspector role.
        </Empty>
      </Section>
    );
  }
  return (
    <Section title="Memory by namespace" hint={query.data && describeSample(query.data)} actions={<TakeCensus />}>
      <Loaded query={query} height={420}>
        {(census) =>
          census.takenAt === null ? (
            <NoCensus census={census} />
          ) : (
            <>
              <CensusNotices census={census} />
              {permitted && <OverTime census={census} takenAt={census.takenAt} />}
              <NamespaceTable census={census} />
            </>
          )
        }
      </Loaded>
    </Section>
  );
}

function OverTime({ census, takenAt }: { census: Census; takenAt: number }) {
  const [range] = useRange(USUAL_RANGE);
  const [zoom, setZoom] = useZoom();
  const query = useNamespaceHistory(useOpenClusterId(), zoom ?? range.ms, takenAt);
  return (
    <Stack gap="sm">
      <Group gap="xs">
        <RangePicker usualId={USUAL_RANGE} />
        <SpanPicker shown={zoom ?? { from: takenAt - range.ms, to: takenAt }} onChoose={setZoom} />
        {zoom && <Text size="sm">{formatSpan(zoom)}</Text>}
        <ResetZoom />
      </Group>
      <Loaded query={query} height={300}>
        {(history) => <Growth history={history} exact={census.exact} />}
      </Loaded>
    </Stack>
  );
}

function Growth({ history, exact }: { history: NamespaceHistory; exact: boolean }) {
  const { layers, rows } = useMemo(() => stacked(history), [history]);
  if (rows.length < 2 || layers.length === 0) {
    return (
      <Text size="sm" c="dimmed">
        {layers.length === 0
          ? 'No census in this range found a key.'
          : 'This range holds one census. It takes two to show what grew.'}
      </Text>
    );
  }
  return (
    <>
      <Changes changes={history.changes} exact={exact} />
      <NamespaceChart layers={layers} rows={rows} exact={exact} />
    </>
  );
}
