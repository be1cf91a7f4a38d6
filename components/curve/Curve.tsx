import { Stack } from '@mantine/core';
import { type Fact, Facts } from '@/components/ui/Facts';
import { Notice } from '@/components/ui/Notice';
import type { Figure } from '@/lib/model/metrics';
import { formatBytes, formatPercent } from '@/lib/model/units';
import { CurveChart, type CurveChartProps } from './CurveChart';
import { nameOfStep, type Size } from './sizes';

function factOf({ step, limitBytes, hitRatio, gap }: Size, measured: Figure): Fact | [] {
  const name = nameOfStep(step);
  if (!name) return [];
  const note = step === 0 && measured !== null ? `${formatPercent(measured)} measured` : gap;
  return { label: `${name}, ${formatBytes(limitBytes)}`, value: formatPercent(hitRatio), note };
}

/** Hit ratio by memory, drawn and in figures, whether censuses or a capture gave it. */
export function Curve(props: CurveChartProps) {
  return (
    <>
      <CurveChart {...props} />
      <Facts facts={props.sizes.flatMap((size) => factOf(size, props.measured))} />
    </>
  );
}

export function CurveNotes({ notes }: { notes: string[] }) {
  if (notes.length === 0) return null;
  return (
    <Notice>
      <Stack gap={6}>
        {notes.map((note) => (
          <div key={note}>{note}</div>
        ))}
      </Stack>
    </Notice>
  );
}
