import { SegmentedControl } from '@mantine/core';
import { CensusCurve } from '@/components/curve/CensusCurve';
import { CapturedCurve } from '@/components/curve/WhatIf';
import { Loaded } from '@/components/ui/Loaded';
import { Section } from '@/components/ui/Section';
import { useLatestCapture } from '@/lib/client/use-capture';
import { useCensus } from '@/lib/client/use-census';
import { useUrlState } from '@/lib/client/use-url-state';

const sources = [
  { value: 'census', label: 'Census' },
  { value: 'capture', label: 'Last capture' },
];

/** The curve from the censuses, or from the last capture if the reader chooses it or the censuses have none. */
export function HowMuchMemory({ cluster, withCapture }: { cluster: string; withCapture: boolean }) {
  const [params, update] = useUrlState();
  const census = useCensus(cluster);
  const report = useLatestCapture(cluster, withCapture).data?.result?.whatIf;
  const onlyCaptured = !census.isPending && (census.data?.curve?.length ?? 0) < 2 && (report?.points?.length ?? 0) > 1;
  const captured = report && (params.has('curve') ? params.get('curve') === 'capture' : onlyCaptured);
  return (
    <Section
      title="How much memory?"
      hint="The hit ratio that this cluster would get with less or more memory"
      actions={
        report && (
          <SegmentedControl
            aria-label="Source of the curve"
            size="xs"
            data={sources}
            value={captured ? 'capture' : 'census'}
            onChange={(curve) => update({ curve })}
          />
        )
      }
    >
      {captured ? (
        <CapturedCurve report={report} />
      ) : (
        <Loaded query={census} height={200}>
          {(data) => <CensusCurve census={data} />}
        </Loaded>
      )}
    </Section>
  );
}
