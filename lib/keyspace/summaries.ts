import type { InsightsReply } from '@/lib/model/insights';
import type { Job } from '@/lib/model/job';
import type { NamespacesReply } from '@/lib/model/namespaces';
import type { KeyIndex } from './index/key-index';
import { gatherInsights, type Insights } from './insights/gather-insights';
import { countLevel, type Level } from './namespaces/count-level';

const MAX_KEPT = 32;

interface Scanned {
  index: KeyIndex;
  partial: boolean;
}

interface Answer<Figures> {
  version: number;
  running: boolean;
  pending: boolean;
  figures: Promise<Figures>;
}

/** Keeps answers until their index changes, and no longer than the index itself. */
class Answers<Figures> {
  private readonly byIndex = new WeakMap<KeyIndex, Map<string, Answer<Figures>>>();

  async get({ index, partial }: Scanned, state: Job['state'], question: string, work: () => Promise<Figures>) {
    const kept = this.byIndex.get(index) ?? new Map<string, Answer<Figures>>();
    this.byIndex.set(index, kept);
    const running = state === 'running';
    let answer = kept.get(question);
    // A running scan changes its index all the time, so its viewers share the count that is under way.
    if (!answer || !(answer.version === index.version || (running && answer.running && answer.pending))) {
      const fresh = { version: index.version, running, pending: true, figures: work() };
      fresh.figures.then(
        () => Object.assign(fresh, { pending: false }),
        () => kept.delete(question),
      );
      answer = fresh;
    }
    kept.delete(question);
    kept.set(question, answer);
    for (const old of [...kept.keys()].slice(0, -MAX_KEPT)) kept.delete(old);
    return { ...(await answer.figures), running, partial: partial || state === 'failed' || state === 'cancelled' };
  }
}

/** The namespace trees and insights of the kept scans. */
export class Summaries {
  private readonly levels = new Answers<Level>();
  private readonly gathered = new Answers<Insights>();

  namespaces(scan: Scanned, state: Job['state'], prefix: string): Promise<NamespacesReply> {
    return this.levels.get(scan, state, prefix, () => countLevel(scan.index, prefix));
  }

  insights(scan: Scanned, state: Job['state']): Promise<InsightsReply> {
    return this.gathered.get(scan, state, '', () => gatherInsights(scan.index));
  }
}
