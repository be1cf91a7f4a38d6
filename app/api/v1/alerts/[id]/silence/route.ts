import { alertRecord, visibleAlert } from '@/lib/alerts/visible-alert';
import { route } from '@/lib/http/api/route';
import { Alert, SilenceRequest } from '@/lib/model/alert';

export const POST = route(
  {
    summary: "Silence an alert's rule on its node for a time",
    needs: 'operator',
    harmless: true,
    audit: {
      action: 'silence-alert',
      ...alertRecord,
      target: ({ params, body }) => `${params.id} for ${body.seconds} s`,
    },
    body: SilenceRequest,
    reply: Alert,
  },
  (context) => context.alerts.silence(visibleAlert(context).id, context.body.seconds * 1000),
);

export const DELETE = route(
  {
    summary: 'End a silence',
    needs: 'operator',
    harmless: true,
    audit: { action: 'end-silence', ...alertRecord },
    reply: Alert,
  },
  (context) => context.alerts.endSilence(visibleAlert(context).id),
);
