import type { FrameworksReply, Layouts } from '@/lib/model/frameworks';
import type { InsightsReply } from '@/lib/model/insights';
import type { Job } from '@/lib/model/job';
import type { KeyLayoutName } from '@/lib/model/key-layout';
import type { NamespacesReply } from '@/lib/model/namespaces';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import { treeLayoutOf } from '@/lib/naming/frameworks/tree-layout';
import { withCounters } from '../frameworks/cake-groups';
import type { Census } from '../frameworks/count-applications';
import { type Detection, detectLayouts } from '../frameworks/detect';
import { takeCensus } from '../frameworks/witnesses';
import { gatherInsights, type Insights } from '../insights/gather-insights';
import { countLevel, type Level } from '../namespaces/count-level';
import type { Snapshot } from './snapshot';

const MAX_KEPT = 32;
/** TTLs run down, so insights go stale even if no row changes. */
const INSIGHTS_KEEP_SEC = 30;
/** CakePHP's counters are read from the servers, and viewers share a reading for this long. */
const COUNTERS_KEEP_SEC = 10;

type Scan = Pick<Job, 'state'>;

interface Question {
  name: string;
  /** Differs whenever the answer may. */
  stamp: unknown[];
  /** Whether the index is changing all the time. Then viewers share the count that is under way. */
  busy: boolean;
}

interface Answer<Figures> {
  stamp: string;
  shared: boolean;
  figures: Promise<Figures>;
}

/** Keeps answers until they are stale, and no longer than their snapshot. */
class Answers<Figures> {
  private readonly bySnapshot = new WeakMap<Snapshot, Map<string, Answer<Figures>>>();

  get(snapshot: Snapshot, { name, stamp, busy }: Question, work: () => Promise<Figures>): Promise<Figures> {
    const kept = this.bySnapshot.get(snapshot) ?? new Map<string, Answer<Figures>>();
    this.bySnapshot.set(snapshot, kept);
    const known = kept.get(name);
    if (known && (known.stamp === stamp.join() || (busy && known.shared))) return known.figures;

    const answer = { stamp: stamp.join(), shared: busy, figures: work() };
    answer.figures.then(
      () => Object.assign(answer, { shared: false }),
      () => kept.delete(name),
    );
    kept.delete(name);
    kept.set(name, answer);
    for (const old of [...kept.keys()].slice(0, -MAX_KEPT)) kept.delete(old);
    return answer.figures;
  }
}

export const coverageOf = ({ partial, share }: Snapshot, { state }: Scan) => ({
  running: state === 'running',
  partial: partial || share !== 1 || state === 'failed' || state === 'cancelled',
});

const rowsQuestion = ({ index }: Snapshot, { state }: Scan, name: string): Question => ({
  name,
  stamp: [index.rows, index.deleted, index.changes.bytes],
  busy: state === 'running',
});

/** The namespace trees, frameworks and insights of the kept scans. */
export class Summaries {
  private readonly levels = new Answers<Level>();
  private readonly gathered = new Answers<Insights>();
  private readonly detections = new Answers<Detection>();
  private readonly censuses = new Answers<Census>();
  private readonly readings = new Answers<Pick<FrameworksReply, 'applications' | 'gaps'>>();

  async layouts(snapshot: Snapshot, scan: Scan, setting?: KeyLayoutName): Promise<Layouts> {
    return (await this.detection(snapshot, scan, setting)).layouts;
  }

  private detection(snapshot: Snapshot, scan: Scan, setting?: KeyLayoutName): Promise<Detection> {
    const question = rowsQuestion(snapshot, scan, setting ?? '');
    return this.detections.get(snapshot, question, () => detectLayouts(snapshot.index, setting));
  }

  async namespaces(snapshot: Snapshot, scan: Scan, prefix: string, setting?: KeyLayoutName): Promise<NamespacesReply> {
    const coverage = coverageOf(snapshot, scan);
    const level = await this.levels.get(snapshot, rowsQuestion(snapshot, scan, prefix), async () => {
      const { layouts, suspects } = await this.detection(snapshot, scan, setting);
      return countLevel(snapshot.index, prefix, treeLayoutOf(layouts.detected, layouts.owners, suspects));
    });
    return { ...level, ...coverage };
  }

  async frameworks(snapshot: Snapshot, scan: Scan, cluster: WatchedCluster): Promise<FrameworksReply> {
    const coverage = coverageOf(snapshot, scan);
    const setting = cluster.settings.keyLayout;
    const { index, db } = snapshot;
    const stamp = [scan.state, index.version, Math.floor(index.tick() / COUNTERS_KEEP_SEC)];
    const census = await this.censuses.get(snapshot, rowsQuestion(snapshot, scan, ''), async () =>
      takeCensus(cluster, snapshot, await this.detection(snapshot, scan, setting)),
    );
    const read = () => withCounters(cluster, db, census);
    return {
      ...(await this.readings.get(snapshot, { name: '', stamp, busy: coverage.running }, read)),
      setting: setting ?? null,
      ...coverage,
    };
  }

  async insights(snapshot: Snapshot, scan: Scan, wait: boolean): Promise<InsightsReply> {
    const { index } = snapshot;
    const pending = await snapshot.learn(['bytes', 'ttl', 'idle'], wait);
    const coverage = coverageOf(snapshot, scan);
    const stamp = [index.version, Math.floor(index.tick() / INSIGHTS_KEEP_SEC)];
    const question = { name: '', stamp, busy: coverage.running || pending !== null };
    return { ...(await this.gathered.get(snapshot, question, () => gatherInsights(index))), ...coverage, pending };
  }
}
