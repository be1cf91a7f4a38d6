import { onTestFinished } from 'vitest';
import { Rules } from '@/lib/config/rule-settings';
import { type Metrics, unknownMetrics } from '@/lib/model/metrics';
import type { ObservedCluster, ObservedNode } from '@/lib/monitor/observation';
import { Store } from '@/lib/store/store';
import { dataFolder } from '@/lib/store/testing/stores';
import { Alerts, type AlertsNeeds } from '../alerts';
import type { Notice } from '../notice';
import { RuleBook } from '../rule-book';

export const node = (metrics: Partial<Metrics> = {}, rest: Partial<ObservedNode> = {}): ObservedNode => ({
  id: 'a',
  address: 'a:11211',
  status: 'up',
  error: null,
  role: 'primary',
  sampledAt: null,
  restartedAt: null,
  refusedFor: [],
  failedSaves: [],
  metrics: { ...unknownMetrics, ...metrics },
  ...rest,
});

/** Alerts over a real database, with a clock that moves only as `run` polls. */
export function alertsUnderTest(
  fixed: object[] = [],
  explain: AlertsNeeds['explain'] = () => null,
  routine: AlertsNeeds['routine'] = () => false,
) {
  const dir = dataFolder();
  const store = new Store(dir);
  onTestFinished(() => store.close());
  const parsed = Rules.parse(fixed);
  const rules = new RuleBook(dir, () => parsed);
  const rounds: Notice[][] = [];
  const announce = (notices: Notice[], saveState: () => void) => {
    store.write('alerts', saveState);
    rounds.push(notices);
  };
  const start = () => new Alerts({ store, rules, explain, routine, announcer: { announce }, onChange: () => {} });
  const self = {
    store,
    rules,
    rounds,
    time: Date.now(),
    alerts: start(),
    /** As after a crash: nothing is saved on the way out. */
    restart() {
      self.alerts = start();
    },
    /** Polls every 2 s, and returns the kinds of the notices since the last call. */
    run(seconds: number, nodes: ObservedNode[], cluster: Partial<ObservedCluster> = {}): string[] {
      for (let polls = seconds / 2; polls > 0; polls--) {
        self.time += 2000;
        const sampled = nodes.map((each) => ({ ...each, sampledAt: each.sampledAt ?? self.time }));
        self.alerts.evaluate(self.time, [{ id: 'web', discovered: true, gap: null, nodes: sampled, ...cluster }]);
      }
      return rounds.splice(0).flatMap((notices) => notices.map(({ kind }) => kind));
    },
    firstId: () => String(self.alerts.list()[0]?.id),
  };
  return self;
}
