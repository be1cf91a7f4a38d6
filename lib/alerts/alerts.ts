import { randomUUID } from 'node:crypto';
import type { Rule } from '@/lib/config/rule-settings';
import type { Alert } from '@/lib/model/alert';
import type { Cluster, Node } from '@/lib/model/cluster';
import type { Figure } from '@/lib/model/metrics';
import type { AlertStore } from './alert-store';
import { summaryOf } from './summary';

/** An alert resolves once its rule has been quiet for as long as it took to fire, or this long at most. */
const LONGEST_CALM_MS = 30_000;

const keyOf = (rule: string, cluster: string, node: string) => `${rule} ${cluster} ${node}`;

function measure({ metric }: Rule, { status, metrics }: Node): Figure {
  if (metric !== 'up') return metrics?.[metric] ?? null;
  return status === 'pending' ? null : Number(status === 'up');
}

const breaches = ({ above, below }: Rule, value: number) =>
  (above !== undefined && value > above) || (below !== undefined && value < below);

/** Fires and resolves alerts, one for each rule and node. */
export class Alerts {
  rules: Rule[] = [];
  private readonly active: Map<string, Alert>;
  /** Since when a rule has disagreed with the state of its alert. */
  private readonly turningSince = new Map<string, number>();

  constructor(
    private readonly store: AlertStore,
    private readonly onChange: (alert: Alert) => void,
  ) {
    this.active = new Map(store.firing().map((alert) => [keyOf(alert.rule, alert.cluster, alert.node), alert]));
  }

  firing(): Alert[] {
    return [...this.active.values()].sort((a, b) => b.startedAt - a.startedAt);
  }

  list(): Alert[] {
    return [...this.firing(), ...this.store.resolved()];
  }

  evaluate(time: number, clusters: Cluster[]): void {
    const unwatched = new Map(this.active);
    for (const { id, nodes } of clusters) {
      for (const node of nodes) {
        for (const rule of this.rules) {
          unwatched.delete(keyOf(rule.id, id, node.id));
          this.check(rule, id, node, time);
        }
      }
    }
    // Their rule or node was taken out of the settings.
    for (const [key, alert] of unwatched) this.turn(key, { ...alert, state: 'resolved', resolvedAt: time });
  }

  private check(rule: Rule, cluster: string, node: Node, time: number): void {
    const key = keyOf(rule.id, cluster, node.id);
    const alert = this.active.get(key);
    const value = measure(rule, node);
    // Missing data neither fires an alert nor resolves one.
    if (value === null || breaches(rule, value) === Boolean(alert)) {
      this.turningSince.delete(key);
      if (alert && value !== null)
        this.active.set(key, { ...alert, value, summary: summaryOf(rule, cluster, node, value) });
      return;
    }
    const since = this.turningSince.get(key) ?? time;
    this.turningSince.set(key, since);
    if (time - since < (alert ? Math.min(rule.for, LONGEST_CALM_MS) : rule.for)) return;
    if (alert) {
      this.turn(key, { ...alert, state: 'resolved', resolvedAt: time });
      return;
    }
    this.turn(key, {
      id: randomUUID(),
      rule: rule.id,
      cluster,
      node: node.id,
      severity: rule.severity,
      value,
      summary: summaryOf(rule, cluster, node, value),
      startedAt: time,
      resolvedAt: null,
      state: 'firing',
      diagnosis: null,
      address: node.address,
      metric: rule.metric,
      threshold: rule.above ?? rule.below ?? 0,
      channels: null,
      acknowledged: null,
      silencedUntil: null,
    });
  }

  private turn(key: string, alert: Alert): void {
    this.store.save(alert);
    this.turningSince.delete(key);
    if (alert.state === 'firing') this.active.set(key, alert);
    else this.active.delete(key);
    this.onChange(alert);
  }
}
