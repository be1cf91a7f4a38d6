import { CircleCheck, CircleDashed, CircleX, OctagonAlert, TriangleAlert } from 'lucide-react';
import type { Cluster, Health, Node } from '@/lib/model/cluster';
import { countOf } from '@/lib/model/units';
import classes from './cluster.module.css';

const looks = {
  pending: { label: 'Connecting', icon: CircleDashed, color: 'var(--mantine-color-dimmed)' },
  healthy: { label: 'Healthy', icon: CircleCheck, color: 'var(--good)' },
  warning: { label: 'Warning', icon: TriangleAlert, color: 'var(--warning)' },
  critical: { label: 'Critical', icon: OctagonAlert, color: 'var(--critical)' },
  down: { label: 'Down', icon: CircleX, color: 'var(--critical)' },
};

export function HealthIcon({ health }: { health: Health }) {
  const { label, icon: Icon, color } = looks[health];
  return <Icon size={16} color={color} role="img" aria-label={label} style={{ flex: 'none' }} />;
}

export function HealthMark({ health, label = looks[health].label }: { health: Health; label?: string }) {
  const { icon: Icon, color } = looks[health];
  return (
    <span className={classes.health} style={{ color }}>
      <Icon size={13} aria-hidden /> {label}
    </span>
  );
}

export function NodeStatus({ status }: Pick<Node, 'status'>) {
  return status === 'up' ? <HealthMark health="healthy" label="Up" /> : <HealthMark health={status} />;
}

export function describeCoverage({ coverage: { nodes, down, counted } }: Cluster): string {
  if (counted === nodes) return countOf(nodes, 'node');
  if (down === nodes) return `${countOf(nodes, 'node')} down`;
  return `totals cover ${counted} of ${countOf(nodes, 'node')}${down ? `, ${down} down` : ''}`;
}
