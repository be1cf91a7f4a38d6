import { route } from '@/lib/http/route';
import { CONTENT_TYPE } from '@/lib/metrics/exposition';
import { metricsPage } from '@/lib/metrics/metrics-page';

export const GET = route(
  { summary: 'The latest figures, for Prometheus to scrape', needs: 'viewer', reply: { contentType: CONTENT_TYPE } },
  (context) =>
    new Response(metricsPage(context, context.actor), {
      headers: { 'content-type': CONTENT_TYPE, 'cache-control': 'no-store' },
    }),
);
