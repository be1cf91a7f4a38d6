import { Menu, Text, UnstyledButton } from '@mantine/core';
import { useElementSize } from '@mantine/hooks';
import { Bell, Eraser, Layers2, RotateCw, Trash2 } from 'lucide-react';
import Link from 'next/link';
import { useContext } from 'react';
import { links } from '@/lib/client/links';
import type { Span } from '@/lib/client/timeline';
import { useAlerts } from '@/lib/client/use-alerts';
import { ClusterContext } from '@/lib/client/use-clusters';
import type { Mark } from '@/lib/model/history';
import { countOf, formatDuration } from '@/lib/model/units';
import type { ChartView } from './chart-view';
import classes from './charts.module.css';
import { groupMarks, markKinds } from './mark-groups';
import { formatDated, spanBetween } from './span';

const AROUND_MS = 5 * 60_000;
const kinds = {
  alert: { name: 'Alert', Icon: Bell },
  restart: { name: 'Restart', Icon: RotateCw },
  flush: { name: 'Flush', Icon: Eraser },
  deletion: { name: 'Bulk delete', Icon: Trash2 },
};

function MarkIcon({ kind, mixed }: { kind: Mark['kind']; mixed?: boolean }) {
  const Icon = mixed ? Layers2 : kinds[kind].Icon;
  return <Icon size={12} className={classes.markIcon} data-kind={kind} aria-hidden />;
}

export function MarkLegend({ marks }: { marks: Mark[] }) {
  return markKinds
    .filter((kind) => marks.some((mark) => mark.kind === kind))
    .map((kind) => (
      <span key={kind} className={classes.reading}>
        <MarkIcon kind={kind} /> {kinds[kind].name}
      </span>
    ));
}

/** Outside a cluster's pages its nodes are not at hand, but its alerts are. A node that has left keeps its id. */
function useAddressOf(node: string | null): string | null {
  const listed = useContext(ClusterContext)?.nodes.find(({ id }) => id === node);
  const alerted = useAlerts().data?.find((alert) => alert.node === node);
  return (listed ?? alerted)?.address ?? node;
}

function MarkItem({ mark, onZoom }: { mark: Mark; onZoom: (span: Span) => void }) {
  const { time, endTime, kind, label, node, alertId } = mark;
  const address = useAddressOf(node);
  const lasted = endTime === null ? 'still firing' : `for ${formatDuration((endTime - time) / 1000)}`;
  const icon = <MarkIcon kind={kind} />;
  const text = (
    <>
      <Text size="xs" fw={500}>
        {kind === 'alert' ? `Alert: ${label}` : label}
      </Text>
      <Text size="xs" c="dimmed">
        {[formatDated(time), kind === 'alert' && lasted, address].filter(Boolean).join(' · ')}
      </Text>
    </>
  );
  return alertId ? (
    <Menu.Item component={Link} href={links.alert(alertId)} prefetch={false} leftSection={icon}>
      {text}
    </Menu.Item>
  ) : (
    <Menu.Item leftSection={icon} onClick={() => onZoom(spanBetween(time - AROUND_MS, (endTime ?? time) + AROUND_MS))}>
      {text}
    </Menu.Item>
  );
}

interface MarksProps {
  view: ChartView;
  /** Every chart repeats the marks; the Tab key stops on those of one. */
  tabStops: boolean;
  onZoom: (span: Span) => void;
}

const keyOf = (mark?: Mark) => `${mark?.time} ${mark?.kind} ${mark?.node} ${mark?.alertId}`;

/** The strip over a plot. A mark opens its details, which lead to its alert or zoom to its moment. */
export function Marks({ view, tabStops, onZoom }: MarksProps) {
  const { ref, width } = useElementSize();
  return (
    <div ref={ref} className={classes.marks}>
      {groupMarks(width ? view.marks : [], view, width).map(({ share, kind, marks }) => (
        <Menu key={keyOf(marks[0])} trigger="click-hover" openDelay={80} shadow="md" offset={2}>
          <Menu.Target>
            <UnstyledButton
              className={classes.mark}
              style={{ left: `${share * 100}%` }}
              tabIndex={tabStops ? 0 : -1}
              aria-label={`${marks.length > 1 ? countOf(marks.length, 'event') : kinds[kind].name}, ${formatDated(marks[0]?.time ?? 0)}`}
            >
              <MarkIcon kind={kind} mixed={marks.some((mark) => mark.kind !== kind)} />
              {marks.length > 1 && marks.length}
            </UnstyledButton>
          </Menu.Target>
          <Menu.Dropdown className={classes.markList}>
            {marks.map((mark) => (
              <MarkItem key={keyOf(mark)} mark={mark} onZoom={onZoom} />
            ))}
          </Menu.Dropdown>
        </Menu>
      ))}
    </div>
  );
}
