import type { ReactNode } from 'react';
import { FiringAlerts } from '@/components/alerts/FiringAlerts';
import { useCalm } from '@/components/alerts/use-calm';
import { Charts } from '@/components/charts/Charts';
import { useRange, useZoom } from '@/components/charts/use-range';
import { useFiringAlerts } from '@/lib/client/use-alerts';
import { useCluster } from '@/lib/client/use-clusters';
import { useHistory } from '@/lib/client/use-history';
import type { Node } from '@/lib/model/cluster';
import { unknownMetrics } from '@/lib/model/metrics';
import classes from './cluster.module.css';
import { Figures } from './Figures';

/** The figures, alerts and charts of the open cluster, or of one of its nodes. `children` go above the charts. */
export function Monitor({ node, children }: { node?: Node; children?: ReactNode }) {
  const cluster = useCluster();
  const [range] = useRange();
  const [zoom] = useZoom();
  const history = useHistory(cluster.id, zoom ?? range.ms, node?.id);
  const alerts = useFiringAlerts().filter((alert) => alert.cluster === cluster.id && (!node || alert.node === node.id));
  const calm = useCalm(cluster.id, node?.id);
  const metrics = node ? (node.metrics ?? unknownMetrics) : cluster.totals;
  return (
    <>
      <div className={classes.card}>
        <Figures metrics={metrics} timeline={history.timeline} alerts={alerts} />
      </div>
      <FiringAlerts alerts={alerts} calm={calm} />
      {children}
      <Charts cluster={cluster.id} node={node?.id} history={history} latest={metrics} />
    </>
  );
}
