import { type Actor, includesRole, maySee } from '@/lib/model/access';
import type { Alert } from '@/lib/model/alert';
import { Fault } from '@/lib/model/fault';
import type { Alerts } from './alerts';

/** A namespace is part of a key's name, which a viewer never sees. */
export function asSeenBy({ role }: Actor, alert: Alert): Alert {
  if (!alert.diagnosis || includesRole(role, 'inspector')) return alert;
  return { ...alert, diagnosis: { ...alert.diagnosis, victims: [], growth: [], neverExpiring: undefined } };
}

/** The alert that a path names, if the actor may see its cluster. */
export function visibleAlert({
  alerts,
  actor,
  params,
}: {
  alerts: Alerts;
  actor: Actor;
  params: { id?: string };
}): Alert {
  const alert = alerts.get(String(params.id));
  if (!maySee(actor, alert.cluster)) throw new Fault('forbidden', `${actor.name} has no access to this cluster.`);
  return asSeenBy(actor, alert);
}

type AlertPath = { params: { id?: string } };

/** How the audit log places the alert that a path names. */
export const alertRecord = {
  target: ({ params }: AlertPath) => String(params.id),
  cluster: ({ params }: AlertPath, { alerts }: { alerts: Alerts }) => alerts.get(String(params.id)).cluster,
  detail: ({ rule }: Alert) => `Rule ${rule}`,
};
