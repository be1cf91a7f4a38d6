import { type Actor, maySee } from '@/lib/model/access';
import { Severity } from '@/lib/model/alert';
import type { Runtime } from '@/lib/runtime';
import { Exposition, gauge, labelsOf } from './exposition';
import { exposeNodes } from './node-figures';
import { exposeOwnHealth, type HealthSources } from './own-health';

const FIRING = gauge('cachescope_alerts_firing', 'Alerts that are firing.');

type Sources = HealthSources & Pick<Runtime, 'fleet' | 'history' | 'alerts'>;

/** Made of what the poller already holds: no cache is asked. */
export function metricsPage(sources: Sources, actor: Actor): string {
  const page = new Exposition();
  const firing = sources.alerts.firing();
  for (const cluster of sources.fleet.clusters.filter(({ id }) => maySee(actor, id))) {
    exposeNodes(page, cluster);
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
