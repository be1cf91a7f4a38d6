import { asSeenBy } from '@/lib/alerts/visible-alert';
import { route } from '@/lib/http/api/route';
import { maySee } from '@/lib/model/access';
import { AlertsReply } from '@/lib/model/alert';

export const GET = route(
  { summary: 'Firing and recently resolved alerts', needs: 'viewer', reply: AlertsReply },
  ({ alerts, actor }) => ({
    alerts: alerts
      .list()
      .filter(({ cluster }) => maySee(actor, cluster))
      .map((alert) => asSeenBy(actor, alert)),
  }),
);
