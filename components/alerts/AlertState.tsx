import { formatMoment } from '@/components/ui/time';
import { useLive } from '@/lib/client/live';
import type { Alert } from '@/lib/model/alert';
import { formatDuration } from '@/lib/model/units';
import classes from './alerts.module.css';
import { lookOf } from './severity';

export function AlertState({ alert }: { alert: Alert }) {
  const { label, icon: Icon, color } = lookOf(alert);
  return (
    <span className={classes.state} style={{ color }}>
      <Icon size={15} aria-hidden /> {label}
    </span>
  );
}

export function AlertDuration({ alert }: { alert: Alert }) {
  const until = useLive((live) => alert.resolvedAt ?? live.sample?.time) ?? alert.startedAt;
  return `${alert.state === 'firing' ? 'Firing for' : 'Lasted'} ${formatDuration((until - alert.startedAt) / 1000)}`;
}

/** Who has taken it on, and until when it is silent. */
export function handlingOf({ acknowledged, silencedUntil }: Alert): string[] {
  return [
    ...(acknowledged ? [`Acknowledged by ${acknowledged.by}, ${formatMoment(acknowledged.at)}`] : []),
    ...(silencedUntil && silencedUntil > Date.now() ? [`Silenced until ${formatMoment(silencedUntil)}`] : []),
  ];
}

/** The summary without its explanation, which the diagnosis gives. */
export const symptomOf = ({ summary, diagnosis }: Alert) => summary.replace(diagnosis?.explanation ?? '', '').trim();
