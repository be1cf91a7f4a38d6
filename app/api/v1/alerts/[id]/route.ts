import { visibleAlert } from '@/lib/alerts/visible-alert';
import { route } from '@/lib/http/api/route';
import { Alert } from '@/lib/model/alert';

export const GET = route({ summary: 'One alert', needs: 'viewer', reply: Alert }, (context) => visibleAlert(context));
