import { Section } from '@/components/ui/Section';
import { formatMoment } from '@/components/ui/time';
import { type BusyKey, type Capture, type KeyGroup, STAMPEDE, type Stampede } from '@/lib/model/capture';
import { countOf, formatBytes, formatCount } from '@/lib/model/units';
import { figureColumn, keyColumn, Rows } from './columns';

const NO_MISSES = 'Redis does not report misses, so a capture cannot find these.';

export function WastedKeys({ result: { neverRead, alwaysMissing, sampleRate } }: { result: Capture }) {
  const keysOf = ({ count }: KeyGroup) => `${sampleRate < 1 ? 'About ' : ''}${countOf(count, 'key')}`;
  const sampled = sampleRate < 1 ? ' Those listed are from a sample.' : '';
  return (
    <>
      <Section
        title="Written but never read"
        hint={`${keysOf(neverRead)} during this capture; a read may come later.${sampled}`}
      >
        <Rows<BusyKey>
          label="Keys written but never read"
          columns={[
            keyColumn,
            figureColumn('Writes', ({ writes }) => formatCount(writes)),
            figureColumn('Bytes', ({ bytes }) => formatBytes(bytes), true),
          ]}
          rows={neverRead.keys}
          none="None were seen."
        />
      </Section>
      <Section
        title="Always missing"
        hint={alwaysMissing && `${keysOf(alwaysMissing)} read twice or more, and never found.${sampled}`}
      >
        <Rows<BusyKey>
          label="Keys that always miss"
          columns={[
            keyColumn,
            figureColumn('Misses', ({ misses }) => formatCount(misses)),
            figureColumn('Writes', ({ writes }) => formatCount(writes), true),
          ]}
          rows={alwaysMissing?.keys ?? []}
          none={alwaysMissing ? 'None were seen.' : NO_MISSES}
        />
      </Section>
    </>
  );
}

export function Stampedes({ stampedes }: Pick<Capture, 'stampedes'>) {
  return (
    <Section
      title="Stampedes"
      hint={`${STAMPEDE.clients} or more clients missed one key within ${STAMPEDE.windowMs / 1000} seconds, and each refilled it. A lock or an early refresh spares that work.`}
    >
      <Rows<Stampede>
        label="Stampedes"
        columns={[
          keyColumn,
          figureColumn('Clients', ({ clients }) => formatCount(clients)),
          {
            id: 'time',
            header: 'At',
            width: 136,
            numeric: true,
            cell: ({ time }) => formatMoment(time),
          },
        ]}
        rows={stampedes ?? []}
        none={stampedes ? 'None were seen.' : NO_MISSES}
      />
    </Section>
  );
}
