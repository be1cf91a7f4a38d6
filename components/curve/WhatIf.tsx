import { Stack, Text } from '@mantine/core';
import { Section } from '@/components/ui/Section';
import type { CurveReport } from '@/lib/model/curve';
import { countOf, formatPercent } from '@/lib/model/units';
import { Curve, CurveNotes } from './Curve';
import { capturedSizes } from './sizes';

export function CapturedCurve({ report }: { report: CurveReport }) {
  const { summary, notes, points, limitBytes, measuredHitRatio, reads, sampledShare } = report;
  return (
    <Stack gap="sm">
      <Text size="lg" fw={600} lh={1.35}>
        {summary}
      </Text>
      {limitBytes !== null && reads > 0 && (
        <Curve sizes={capturedSizes(report, limitBytes)} todayBytes={limitBytes} measured={measuredHitRatio} />
      )}
      <CurveNotes notes={notes} />
      {points && (
        <Text size="xs" c="dimmed">
          Simulated on {sampledShare < 1 ? `${formatPercent(sampledShare)} of the keys` : 'every key'} and scored on the
          last {countOf(reads, 'read')}. It assumes that the application stores a value again after a miss.
        </Text>
      )}
    </Stack>
  );
}

export function WhatIf({ report }: { report: CurveReport }) {
  return (
    <Section title="What if?" hint="The hit ratio that this traffic would get with less or more memory">
      <CapturedCurve report={report} />
    </Section>
  );
}
