import { randomUUID } from 'node:crypto';
import { type Alert, severityRank } from '@/lib/model/alert';
import { Fault } from '@/lib/model/fault';
import type { RuleEntry } from '@/lib/model/rule';
import type { ObservedCluster, ObservedNode } from '@/lib/monitor/observation';
import type { Store } from '@/lib/store/store';
import { AlertLog, subjectOf } from './alert-log';
import { AlertStore } from './alert-store';
import type { Explanation } from './diagnosis/diagnoses';
import { measureFound, measureNode } from './measure';
import type { Announcer } from './notice';
import type { RuleBook } from './rule-book';
import { placeOf, summaryOf } from './summary';
import { breaches, Trigger } from './trigger';

const SHORTEST_WINDOW_MS = 10_000;

export interface AlertsNeeds {
  store: Store;
  rules: Pick<RuleBook, 'entries' | 'problem'>;
  announcer: Announcer;
  explain(cluster: string, node: string, windowMs: number): Explanation | null;
  /** Whether the node's evictions do no harm. */
  routine(cluster: string, node: string): boolean;
  onChange(alert: Alert): void;
}

interface Watch {
  trigger: Trigger;
  sampledAt?: number | null;
}

/** Fires and resolves alerts, one for each rule and node. */
export class Alerts {
  private readonly store: AlertStore;
  private readonly log: AlertLog;
  /** By subject; only those that are firing or about to. */
  private watches = new Map<string, Watch>();

  constructor(private readonly needs: AlertsNeeds) {
    this.store = new AlertStore(needs.store);
    this.log = new AlertLog(this.store, needs.announcer, needs.onChange);
  }

  firing(): Alert[] {
    return Array.from(this.log.firing.values(), ({ alert }) => alert).sort((a, b) => b.startedAt - a.startedAt);
  }

  list(): Alert[] {
    return [...this.firing(), ...this.log.latestResolved()];
  }

  get(id: string): Alert {
    return this.log.get(id);
  }

  /**
   * `allListed` is false when some clusters' settings could not be read: their alerts are then left as they are.
   * Rules wait by `watchedMs`, a clock that leaves out the time when nobody looked.
   */
  evaluate(time: number, clusters: ObservedCluster[], allListed = true, watchedMs = time): void {
    const rules = this.needs.rules.entries().filter(({ enabled }) => enabled);
    const before = this.watches;
    this.watches = new Map();
    for (const cluster of clusters) {
      for (const rule of rules) {
        if (rule.clusters && !rule.clusters.includes(cluster.id)) continue;
        for (const node of rule.metric === 'found' ? [null] : cluster.nodes)
          this.check(rule, cluster, node, { time, watchedMs }, before);
      }
    }
    for (const [subject, { alert }] of this.log.firing) {
      const rule = rules.find(({ id, metric }) => id === alert.rule && metric === alert.metric);
      if (!this.watches.has(subject)) {
        const cluster = clusters.find(({ id }) => id === alert.cluster);
        const applies = rule && (rule.clusters?.includes(alert.cluster) ?? true);
        const left = cluster ? cluster.discovered && !cluster.gap : allListed;
        if (applies ? left : !this.needs.rules.problem) {
          const why = applies ? 'It is no longer watched.' : 'The rule no longer applies.';
          this.resolve({ ...alert, summary: `${alert.summary} ${why}` }, time);
        }
      }
      this.log.catchUp(subject, time, rule?.repeatMs ?? null);
    }
    this.log.commit(time);
  }

  private check(
    rule: RuleEntry,
    cluster: ObservedCluster,
    node: ObservedNode | null,
    { time, watchedMs }: { time: number; watchedMs: number },
    before: Map<string, Watch>,
  ): void {
    const about = { rule: rule.id, metric: rule.metric, cluster: cluster.id, node: node?.id ?? '' };
    const subject = subjectOf(about);
    const alert = this.log.firing.get(subject)?.alert;
    const measured = node ? measureNode(rule, node, time, alert?.startedAt) : measureFound(cluster);
    // Only the built-in rule weighs the harm. One that a user wrote means what it says.
    const weighsHarm = rule.origin === 'built-in' && rule.id === 'evictions';
    const routine = weighsHarm && breaches(rule, measured) && this.needs.routine(cluster.id, about.node);
    const value = routine ? 'exempt' : measured;
    const breached = breaches(rule, value);
    if (!alert && !breached && !before.has(subject)) return;

    const watch = before.get(subject) ?? { trigger: new Trigger(alert !== undefined) };
    const { trigger } = watch;
    // A node that is slow to answer still shows its last figures, which must not count twice.
    const stale = node?.metrics && rule.metric !== 'up' && node.sampledAt === watch.sampledAt;
    watch.sampledAt = node?.sampledAt;
    // An alert that waited for its diagnosis is still owed, whatever the figure has done since.
    const owed = !alert && trigger.firing;
    if (!stale && !owed) trigger.observe(rule, watchedMs, value);
    if (!trigger.idle) this.watches.set(subject, watch);
    if (alert && !trigger.firing) {
      this.resolve(
        routine ? { ...alert, summary: `${alert.summary} Its evictions have become routine.` } : alert,
        time,
      );
    }
    if (!owed && (stale || !trigger.firing || !breached)) return;

    const explained = node && rule.metric === 'evictionsPerSec' && rule.direction === 'above';
    const found = explained ? this.needs.explain(cluster.id, node.id, Math.max(rule.forMs, SHORTEST_WINDOW_MS)) : null;
    // Only the first message reaches a pager, so it waits a moment for the cause and the victims.
    if (!alert && found?.gathering) return;

    // An item that is too large fails alone, while the cache takes every other write.
    const mild = rule.origin === 'built-in' && rule.id === 'writes-refused' && node?.refusedFor.join() === 'tooLarge';
    const severity = mild ? 'warning' : rule.severity;
    const next: Alert = {
      ...(alert ?? this.begin(about, node?.address ?? '', time)),
      threshold: rule.threshold,
      channels: rule.channels,
      severity: (weighsHarm || mild) && alert?.severity === 'critical' ? 'critical' : severity,
      value: trigger.value,
    };
    if (node && found) {
      // As evictions tail off the evidence thins, which does not unsay the cause.
      if (found.diagnosis.cause !== 'unknown' || (next.diagnosis?.cause ?? 'unknown') === 'unknown') {
        next.diagnosis = found.diagnosis;
        next.summary = `${placeOf(cluster, node)} ${found.summary}`;
      }
      if (weighsHarm && found.recentlyUsed) next.severity = 'critical';
    }
    if (!next.diagnosis) next.summary = summaryOf(rule, cluster, node, trigger.value);
    // Whoever acknowledged a warning has not seen that it became critical.
    if (alert && severityRank(next.severity) > severityRank(alert.severity)) next.acknowledged = null;
    this.log.put(next, next.severity !== alert?.severity);
  }

  private begin(about: Parameters<typeof subjectOf>[0], address: string, time: number) {
    return {
      id: randomUUID(),
      ...about,
      address,
      summary: '',
      startedAt: time,
      resolvedAt: null,
      state: 'firing' as const,
      diagnosis: null,
      acknowledged: null,
      silencedUntil: this.log.takeSilence(subjectOf(about), time),
    };
  }

  private resolve(alert: Alert, time: number): void {
    this.log.put({ ...alert, state: 'resolved', resolvedAt: time }, true);
  }

  private stillFiring(id: string): Alert {
    const alert = this.get(id);
    if (alert.state === 'resolved') throw new Fault('conflict', 'This alert has already resolved.');
    return alert;
  }

  /** Stops the repeats. The first acknowledgement stands. */
  acknowledge(id: string, by: string, time = Date.now()): Alert {
    const alert = this.stillFiring(id);
    return alert.acknowledged ? alert : this.change({ ...alert, acknowledged: { by, at: time } }, time);
  }

  /** Also covers the later alerts of its rule on its node. */
  silence(id: string, forMs: number, time = Date.now()): Alert {
    return this.change({ ...this.stillFiring(id), silencedUntil: time + forMs }, time);
  }

  endSilence(id: string, time = Date.now()): Alert {
    const alert = this.get(id);
    if (alert.silencedUntil === null) return alert;
    return this.change({ ...alert, silencedUntil: alert.state === 'firing' ? time : null }, time);
  }

  private change(alert: Alert, time: number): Alert {
    this.log.put(alert, true);
    this.log.catchUp(subjectOf(alert), time, null);
    this.log.commit(time);
    return this.get(alert.id);
  }

  close(): void {
    this.log.save(Date.now());
  }
}
