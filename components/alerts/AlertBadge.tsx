import { useFiringAlerts } from '@/lib/client/use-alerts';
import classes from './alerts.module.css';
import { severities, worstFirst } from './severity';

export function AlertBadge() {
  const firing = useFiringAlerts();
  const [worst] = worstFirst(firing);
  if (!worst) return null;
  return (
    <span
      role="img"
      aria-label={`${firing.length} firing`}
      className={classes.badge}
      style={{ background: severities[worst.severity].color }}
    >
      {firing.length}
    </span>
  );
}
