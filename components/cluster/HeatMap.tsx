import { Group, NativeSelect, Skeleton, Text } from '@mantine/core';
import Link from 'next/link';
import { type CSSProperties, type KeyboardEvent, memo, type SyntheticEvent, useState } from 'react';
import { Section } from '@/components/ui/Section';
import { links } from '@/lib/client/links';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Health } from '@/lib/model/cluster';
import { countOf } from '@/lib/model/units';
import classes from './heat-map.module.css';
import { heatMetrics, heatScale, useHeatMetric } from './heat-scale';
import { useHeldOrder } from './use-held-order';
import { type RankedNode, worstFirst } from './worst-first';

const MOST_CELLS = 1000;
const troubles: Partial<Record<Health, { sign: string; words: string }>> = {
  down: { sign: '×', words: 'down' },
  critical: { sign: '!!', words: 'critical alert' },
  warning: { sign: '!', words: 'warning' },
};

const lookOf = (heat: number | null, health: Health = 'healthy') => ({
  className: classes.cell,
  'data-health': troubles[health] && health,
  'data-unknown': heat === null || undefined,
  style: { '--heat': heat ?? 0 } as CSSProperties,
  children: troubles[health]?.sign,
});

interface CellProps {
  id: string;
  href: string;
  label: string;
  heat: number | null;
  health: Health;
  tabStop: boolean;
}

const Cell = memo(function Cell({ id, href, label, heat, health, tabStop }: CellProps) {
  return (
    <Link
      href={href}
      prefetch={false}
      data-key={id}
      aria-label={label}
      tabIndex={tabStop ? 0 : -1}
      {...lookOf(heat, health)}
    />
  );
});

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const cells = [...event.currentTarget.querySelectorAll('a')];
  const at = cells.findIndex((cell) => cell.contains(document.activeElement));
  const row = cells.filter(({ offsetTop }) => offsetTop === cells[0]?.offsetTop).length;
  const steps = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -row, ArrowDown: row, Home: -at, End: cells.length - 1 - at };
  const step = Object.entries(steps).find(([key]) => key === event.key)?.[1];
  if (step === undefined) return;
  event.preventDefault();
  cells[at + step]?.focus();
}

/** A square for each node, worst first. A square's bar says what its shade does. */
export function HeatMap({ nodes, arrived }: { nodes: RankedNode[]; arrived: boolean }) {
  const metric = useHeatMetric();
  const [, setUrl] = useUrlState();
  const [pointed, setPointed] = useState<string>();
  const figureOf = ({ node }: RankedNode) => node.metrics?.[metric] ?? null;
  const { steps, heatOf, format } = heatScale(metric, nodes.map(figureOf));
  const heated = nodes.map((each) => ({ ...each, heat: heatOf(figureOf(each)) }));
  const ranked = worstFirst(heated.toSorted((a, b) => (b.heat ?? -1) - (a.heat ?? -1)));
  const [held, handlers] = useHeldOrder(ranked, ({ key }) => key, `${metric} ${arrived}`);
  const shown = held.slice(0, MOST_CELLS);
  const current = shown.find(({ key }) => key === pointed) ?? shown[0];
  const labelOf = (each: RankedNode) =>
    [each.cluster, each.node.address, each.health !== 'down' && format(figureOf(each)), troubles[each.health]?.words]
      .filter(Boolean)
      .join(' · ');
  const point = ({ target }: SyntheticEvent) => target instanceof HTMLAnchorElement && setPointed(target.dataset.key);
  return (
    <Section
      title="Heat map"
      hint={`${nodes.length > MOST_CELLS ? `${MOST_CELLS} of ` : ''}${countOf(nodes.length, 'node')}, worst first. Arrow keys move between them.`}
      actions={
        <NativeSelect
          aria-label="Metric of the heat map"
          size="xs"
          value={metric}
          data={heatMetrics}
          onChange={({ target }) => setUrl({ heat: target.value })}
        />
      }
    >
      <Skeleton visible={!arrived} mih={22} {...handlers}>
        <nav aria-label="Mapped" className={classes.map} onKeyDown={moveFocus} onPointerOver={point} onFocus={point}>
          {shown.map((each) => (
            <Cell
              key={each.key}
              id={each.key}
              href={links.node(each.cluster, each.node.id)}
              label={labelOf(each)}
              heat={each.heat}
              health={each.health}
              tabStop={each === current}
            />
          ))}
        </nav>
      </Skeleton>
      <Text size="xs" ff="monospace" my="xs" mih={17} truncate aria-hidden>
        {arrived && current && labelOf(current)}
      </Text>
      <Group component="ul" aria-label="Legend" className={classes.legend}>
        {steps.map(({ label, heat }) => (
          <li key={label}>
            <i {...lookOf(heat)} /> {label}
          </li>
        ))}
        <li>
          <i {...lookOf(null)} /> no figure
        </li>
        {(['warning', 'critical', 'down'] as const).map((health) => (
          <li key={health}>
            <i {...lookOf(0, health)} /> {troubles[health]?.words}
          </li>
        ))}
      </Group>
    </Section>
  );
}
