import { alertRecord, visibleAlert } from '@/lib/alerts/visible-alert';
import { route } from '@/lib/http/api/route';
import { Alert } from '@/lib/model/alert';

export const POST = route(
  {
    summary: 'Acknowledge an alert, which stops its repeats',
    needs: 'operator',
    harmless: true,
    audit: { action: 'acknowledge-alert', ...alertRecord },
    reply: Alert,
  },
  (context) => context.alerts.acknowledge(visibleAlert(context).id, context.actor.name),
);
