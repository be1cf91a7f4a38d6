import { Group } from '@mantine/core';
import { Area, AreaChart, CartesianGrid, Tooltip, XAxis, YAxis } from 'recharts';
import { OTHER_KEYS } from '@/components/census/NamespaceLink';
import charts from '@/components/charts/charts.module.css';
import { Reading } from '@/components/charts/Readings';
import { timeTicks, valueTicks } from '@/components/charts/scales';
import { formatDated } from '@/components/charts/span';
import { labelOf } from '@/lib/model/drupal-key';
import { formatBytes } from '@/lib/model/units';
import type { Layer, Stacked } from './namespace-layers';

const DIMMED = 'var(--mantine-color-dimmed)';
const text = { fontSize: 11, fill: DIMMED };
const margin = { top: 8, right: 24, bottom: 0, left: 0 };

const nameOf = ({ namespace }: Layer) => (namespace === null ? 'Unaccounted for' : labelOf(namespace) || OTHER_KEYS);

/** Memory by namespace over time. It needs two rows. */
export function NamespaceChart({ layers, rows, exact }: Stacked & { exact: boolean }) {
  const [from, to] = [rows[0]?.time ?? 0, rows.at(-1)?.time ?? 0];
  const time = timeTicks(from, to);
  const most = Math.max(...rows.map(({ bytes }) => bytes.reduce((sum, each) => sum + each, 0)));
  const ticks = valueTicks(most, { base: 1024, whole: true });
  return (
    <div>
      <AreaChart
        responsive
        width="100%"
        height={240}
        data={rows}
        margin={margin}
        className={charts.plot}
        aria-label="Memory by namespace over time"
      >
        <CartesianGrid vertical={false} stroke="var(--line)" strokeOpacity={0.7} />
        <XAxis
          dataKey="time"
          type="number"
          domain={[from, to]}
          ticks={time.ticks.length > 1 ? time.ticks : [from, to]}
          tickFormatter={time.format}
          tick={text}
          stroke="var(--line)"
        />
        <YAxis
          width={58}
          domain={[0, ticks.at(-1) ?? most]}
          ticks={ticks}
          tickFormatter={(bytes: number) => formatBytes(bytes)}
          tick={text}
          tickLine={false}
          axisLine={false}
        />
        <Tooltip
          isAnimationActive={false}
          cursor={{ stroke: DIMMED }}
          content={({ active, label }) => {
            const row = active && rows.find((each) => each.time === label);
            if (!row) return null;
            const readings = layers.map((layer, at) => {
              const value = `${exact ? '' : '≈ '}${formatBytes(row.bytes[at] ?? 0)}`;
              return <Reading key={layer.color} label={nameOf(layer)} color={layer.color} look="area" value={value} />;
            });
            return (
              <div className={charts.tip}>
                {formatDated(row.time)}
                {readings.reverse()}
              </div>
            );
          }}
        />
        {layers.map((layer, at) => (
          // The key holds the place, because recharts stacks areas in the order that they were mounted.
          <Area
            key={`${layers.length} ${layer.color}`}
            dataKey={`bytes[${at}]`}
            name={nameOf(layer)}
            stackId="memory"
            stroke="var(--surface)"
            strokeWidth={0.5}
            fill={layer.color}
            fillOpacity={0.85}
            activeDot={false}
            isAnimationActive={false}
          />
        ))}
      </AreaChart>
      <Group gap="0 1rem" style={{ overflow: 'hidden' }}>
        {layers.map((layer) => (
          <Reading key={layer.color} label={nameOf(layer)} color={layer.color} look="area" />
        ))}
      </Group>
    </div>
  );
}
