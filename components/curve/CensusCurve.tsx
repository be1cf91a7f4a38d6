import { Stack, Text } from '@mantine/core';
import { CensusNotices, NoCensus } from '@/components/census/CensusState';
import { formatNear } from '@/components/ui/time';
import type { Census } from '@/lib/model/census';
import { countOf } from '@/lib/model/units';
import { Curve, CurveNotes } from './Curve';
import { notesOf, summaryOf } from './census-words';
import { censusSizes } from './sizes';
import { TargetHitRatio, useTarget } from './TargetHitRatio';

export function CensusCurve({ census }: { census: Census }) {
  const { sizing } = census;
  const { limitBytes, censuses, since } = sizing;
  const sizes = limitBytes === null ? [] : censusSizes(sizing, limitBytes);
  const target = useTarget(sizes);
  if (census.takenAt === null) return <NoCensus census={census} />;
  const drawn = limitBytes !== null && sizes.filter(({ hitRatio }) => hitRatio !== null).length > 1;
  return (
    <Stack gap="sm">
      <CensusNotices census={census} />
      <Text size="lg" fw={600} lh={1.35}>
        {summaryOf(sizes, sizing)}
      </Text>
      {drawn && (
        <>
          <Curve sizes={sizes} todayBytes={limitBytes} measured={null} target={target.needed} />
          <TargetHitRatio {...target} />
        </>
      )}
      <CurveNotes notes={notesOf(sizing)} />
      {since !== null && (
        <Text size="xs" c="dimmed">
          Estimated from {countOf(censuses, 'census', 'censuses')} since {formatNear(since)}, which note the evicted
          keys that come back.
        </Text>
      )}
    </Stack>
  );
}
