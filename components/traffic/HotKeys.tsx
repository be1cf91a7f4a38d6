import { SegmentedControl } from '@mantine/core';
import { Section } from '@/components/ui/Section';
import { useUrlState } from '@/lib/client/use-url-state';
import { type BusyKey, type Capture, Measure } from '@/lib/model/capture';
import { formatBytes, formatCount } from '@/lib/model/units';
import { figureColumn, keyColumn, Rows } from './columns';

const titles: Record<Measure, string> = { reads: 'Reads', writes: 'Writes', bytes: 'Bytes', misses: 'Misses' };

export function HotKeys({ result }: { result: Capture }) {
  const [params, update] = useUrlState();
  const measures = Measure.options.filter((measure) => result.tellsHits || measure !== 'misses');
  const by = measures.find((measure) => measure === params.get('by')) ?? 'reads';
  const figures = measures.map((measure) =>
    figureColumn<BusyKey>(
      titles[measure],
      (key) => (measure === 'bytes' ? formatBytes : formatCount)(key[measure]),
      measure !== by,
    ),
  );
  const bytes = `Bytes are those of values ${result.tellsHits ? 'read and written' : 'written'}.`;
  return (
    <Section
      title="Hot keys"
      hint={result.sampleRate < 1 ? `${bytes} With this many keys, each figure is a lower bound.` : bytes}
      actions={
        <SegmentedControl
          aria-label="Rank by"
          size="xs"
          value={by}
          data={measures.map((value) => ({ value, label: titles[value] }))}
          onChange={(value) => update({ by: value })}
        />
      }
    >
      <Rows<BusyKey>
        label="Hot keys"
        columns={[keyColumn, ...figures]}
        rows={result.hotKeysBy[by]}
        none={`No ${by} were seen.`}
      />
    </Section>
  );
}
