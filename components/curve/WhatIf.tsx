import { Stack, Text } from '@mantine/core';
import { type Fact, Facts } from '@/components/ui/Facts';
import { Notice } from '@/components/ui/Notice';
import { Section } from '@/components/ui/Section';
import type { CurveReport } from '@/lib/model/curve';
import type { Figure } from '@/lib/model/metrics';
import { countOf, formatBytes, formatPercent } from '@/lib/model/units';
import { CurveChart } from './CurveChart';
import { gapLabels, type Size, sizesOf } from './sizes';

const names = new Map([
  [-2, 'A quarter'],
  [-1, 'Half'],
  [0, 'Today'],
  [1, 'Double'],
  [2, 'Four times'],
]);

function factOf({ step, limitBytes, hitRatio, cause }: Size, measured: Figure): Fact | [] {
  const name = names.get(step);
  if (!name) return [];
  const note = step === 0 && measured !== null ? `${formatPercent(measured)} measured` : cause && gapLabels[cause];
  return { label: `${name}, ${formatBytes(limitBytes)}`, value: formatPercent(hitRatio), note };
}

export function WhatIf({ report }: { report: CurveReport }) {
  const { summary, notes, points, limitBytes, measuredHitRatio, reads, sampledShare } = report;
  const sizes = limitBytes === null ? [] : sizesOf(report, limitBytes);
  return (
    <Section title="What if?" hint="The hit ratio that this traffic would get with less or more memory">
      <Stack gap="sm">
        <Text size="lg" fw={600} lh={1.35}>
          {summary}
        </Text>
        {limitBytes !== null && reads > 0 && (
          <>
            <CurveChart sizes={sizes} todayBytes={limitBytes} measured={measuredHitRatio} />
            <Facts facts={sizes.flatMap((size) => factOf(size, measuredHitRatio))} />
          </>
        )}
        {notes.length > 0 && (
          <Notice>
            <Stack gap={6}>
              {notes.map((note) => (
                <div key={note}>{note}</div>
              ))}
            </Stack>
          </Notice>
        )}
        {points && (
          <Text size="xs" c="dimmed">
            Simulated on {sampledShare < 1 ? `${formatPercent(sampledShare)} of the keys` : 'every key'} and scored on
            the last {countOf(reads, 'read')}. It assumes that the application stores a value again after a miss.
          </Text>
        )}
      </Stack>
    </Section>
  );
}
