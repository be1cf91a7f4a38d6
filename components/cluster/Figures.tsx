import { Sparkline } from '@/components/charts/Sparkline';
import type { Timeline } from '@/lib/client/timeline';
import type { Alert } from '@/lib/model/alert';
import type { MetricName, Metrics } from '@/lib/model/metrics';
import { formatBytes, formatCount, formatPercent, formatRate, formatShort } from '@/lib/model/units';
import classes from './cluster.module.css';

interface Headline {
  label: string;
  metric: MetricName;
  value: string;
  detail: string;
  ceiling?: number | null;
  trouble?: boolean;
}

function headlinesOf(now: Metrics, alerts: Alert[]): Headline[] {
  const noLimit = now.usedBytes === null ? '' : 'no limit';
  const mix = now.opsPerSec === null ? '' : `get ${formatRate(now.getsPerSec)}, set ${formatRate(now.setsPerSec)}`;
  return [
    {
      label: 'Hit ratio',
      metric: 'hitRatio',
      value: now.hitRatio === null && now.getsPerSec === 0 ? 'No reads' : formatPercent(now.hitRatio),
      detail: now.lifetimeHitRatio === null ? '' : `${formatPercent(now.lifetimeHitRatio)} lifetime`,
      ceiling: 1,
    },
    {
      label: 'Operations',
      metric: 'opsPerSec',
      value: formatRate(now.opsPerSec),
      detail: now.refusedWritesPerSec ? `${formatRate(now.refusedWritesPerSec)} writes refused` : mix,
      trouble: alerts.some(({ metric }) => metric === 'refusedWritesPerSec'),
    },
    {
      label: 'Memory',
      metric: 'usedBytes',
      value: formatBytes(now.usedBytes),
      detail: now.limitBytes === null ? noLimit : `${formatPercent(now.memoryRatio)} of ${formatBytes(now.limitBytes)}`,
      ceiling: now.limitBytes,
    },
    {
      label: 'Evictions',
      metric: 'evictionsPerSec',
      value: formatRate(now.evictionsPerSec),
      detail: now.items === null ? '' : `${formatShort(now.items)} items stored`,
      trouble: alerts.some(({ metric }) => metric === 'evictionsPerSec'),
    },
    {
      label: 'Connections',
      metric: 'connections',
      value: formatCount(now.connections),
      detail: now.connectionRatio === null ? '' : `${formatPercent(now.connectionRatio)} of the limit`,
    },
  ];
}

interface FiguresProps {
  metrics: Metrics;
  timeline: Timeline;
  /** Those firing on this cluster or node. Only an alert colours a figure: a full cache is normal. */
  alerts: Alert[];
  /** On a phone, only the first four figures, without sparklines: for one card of many. */
  brief?: boolean;
}

export function Figures({ metrics, timeline, alerts, brief }: FiguresProps) {
  return (
    <div className={classes.figures} data-brief={brief}>
      {headlinesOf(metrics, alerts).map(({ label, metric, value, detail, ceiling, trouble }) => (
        <fieldset key={label} aria-label={label} className={classes.figure} data-trouble={trouble}>
          <div className={classes.label}>
            {label}
            {trouble && ' · alert'}
          </div>
          <output aria-live="off" className={classes.value}>
            {value}
          </output>
          <div className={classes.detail}>{detail}</div>
          <Sparkline
            timeline={timeline}
            metric={metric}
            ceiling={ceiling}
            color={trouble ? 'var(--warning)' : undefined}
          />
        </fieldset>
      ))}
    </div>
  );
}
