import type { Alerts } from '@/lib/alerts/alerts';
import type { Censuses } from '@/lib/census/censuses';
import { visibleCensus } from '@/lib/census/visible-census';
import type { ChosenHistory } from '@/lib/history/chosen-history';
import { type Actor, maySee } from '@/lib/model/access';
import { Severity } from '@/lib/model/alert';
import { Exposition, gauge, labelsOf } from '@/lib/model/exposition';
import type { Fleet } from '@/lib/monitor/fleet';
import { exposeCensus } from './namespace-figures';
import { exposeNodes } from './node-figures';
import { exposeOwnHealth, type HealthSources } from './own-health';

const FIRING = gauge('cachescope_alerts_firing', 'Alerts that are firing.');

interface Sources extends HealthSources {
  fleet: Fleet;
  history: ChosenHistory;
  alerts: Alerts;
  censuses: Censuses;
}

/** Made of what the poller already holds: no cache is asked. */
export function metricsPage(sources: Sources, actor: Actor): string {
  const page = new Exposition();
  const firing = sources.alerts.firing();
  for (const cluster of sources.fleet.clusters.filter(({ id }) => maySee(actor, id))) {
    exposeNodes(page, cluster);
    exposeCensus(page, cluster.id, visibleCensus(sources.censuses.view(cluster), actor));
    const down = new Set(cluster.nodes.filter(({ current }) => !current).map(({ id }) => id));
    sources.history.chartFigures.expose(page, cluster.id, down);
    for (const severity of Severity.options) {
      const alerts = firing.filter((alert) => alert.cluster === cluster.id && alert.severity === severity);
      page.add(FIRING, labelsOf({ cluster: cluster.id, severity }), alerts.length);
    }
  }
  exposeOwnHealth(page, sources);
  return page.text();
}
