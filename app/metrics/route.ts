import { route } from '@/lib/http/api/route';
import { metricsPage } from '@/lib/metrics/metrics-page';
import { CONTENT_TYPE } from '@/lib/model/exposition';

export const GET = route(
  { summary: 'The latest figures, for Prometheus to scrape', needs: 'viewer', reply: { contentType: CONTENT_TYPE } },
  (context) =>
    new Response(metricsPage(context, context.actor), {
      headers: { 'content-type': CONTENT_TYPE, 'cache-control': 'no-store' },
    }),
);
