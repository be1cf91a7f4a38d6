import { randomUUID } from 'node:crypto';
import type { JobRun } from '@/lib/jobs/job-run';
import type { Alert } from '@/lib/model/alert';
import type { Cluster } from '@/lib/model/cluster';
import { type HistoryReply, Mark, MOST_MARKS } from '@/lib/model/history';
import type { Store } from '@/lib/store/store';
import { type HistoryRange, requireOrdered } from './history';
import { markOfJob, type NodesMark } from './job-mark';
import { Restarts, startOf } from './restarts';
import { SteadyClock } from './steady-clock';
import { DAY, HOUR, LONGEST_KEPT_MS } from './tiers';

const KEPT_OF_A_KIND = 2500;
const MOST_UNSAVED = 2000;
const UPTIMES_KEPT_MS = 30 * DAY;

/** The kinds take turns, newest first, so that a storm of alerts hides no flush. */
const READ = `
  SELECT time, end_time AS endTime, kind, label, alert_id AS alertId, count(*) OVER () AS total,
    CASE json_array_length(nodes) WHEN 1 THEN nodes ->> 0 END AS node
  FROM marks
  WHERE cluster = :cluster AND time <= :to
    AND coalesce(end_time, CASE kind WHEN 'alert' THEN :to ELSE time END) >= :from
    AND (:node IS NULL OR nodes = '[]' OR instr(nodes, json_quote(:node)))
  ORDER BY row_number() OVER (PARTITION BY kind ORDER BY time DESC) LIMIT ${MOST_MARKS}`;

const PRUNE = `
  DELETE FROM marks WHERE coalesce(end_time, time) < ? OR id IN (
    SELECT id FROM (SELECT id, row_number() OVER (PARTITION BY cluster, kind ORDER BY time DESC) AS place FROM marks)
    WHERE place > ${KEPT_OF_A_KIND})`;

/** What happened to a cluster, for its charts. Kept here wherever the figures are. */
export class Marks {
  private readonly restarts = new Restarts();
  private readonly clock = new SteadyClock();
  /** By id. They wait here while the disk is full. */
  private readonly unsaved = new Map<string, NodesMark & { cluster: string }>();
  private loaded = false;
  private prunedAt = 0;

  constructor(private readonly store: Store) {}

  add(cluster: string, { node, ...mark }: Mark): void {
    this.queue(mark.alertId ?? randomUUID(), cluster, { ...mark, nodes: node ? [node] : [] });
    this.save();
  }

  noteJob(job: JobRun): void {
    const mark = job.endedAt !== null && markOfJob(job.view());
    if (!mark) return;
    this.queue(job.id, job.plan.cluster, mark);
    this.save();
  }

  /** The label is the rule's name, since a summary can name namespaces. */
  noteAlert({ id, cluster, node, rule, startedAt, resolvedAt }: Alert): void {
    this.add(cluster, { kind: 'alert', time: startedAt, endTime: resolvedAt, label: rule, node, alertId: id });
  }

  noteRound(time: number, clusters: Cluster[]): void {
    const { store, restarts, clock } = this;
    this.loaded ||= store.write('marks', () => restarts.load(store.database));
    for (const uptime of restarts.among(clusters)) {
      const mark = { time: startOf(uptime), endTime: null, label: 'Restarted', nodes: [uptime.node], alertId: null };
      this.queue(randomUUID(), uptime.cluster, { kind: 'restart', ...mark });
    }
    clock.tick(time);
    if (clock.settled && Math.abs(time - this.prunedAt) >= HOUR) {
      this.prunedAt = time;
      store.write('marks', () => {
        store.database.prepare(PRUNE).run(time - LONGEST_KEPT_MS);
        restarts.prune(store.database, time - UPTIMES_KEPT_MS);
      });
    }
    if (this.unsaved.size > 0 || restarts.hasNews) this.save();
  }

  private queue(id: string, cluster: string, mark: NodesMark): void {
    if (this.unsaved.size < MOST_UNSAVED || this.unsaved.has(id)) this.unsaved.set(id, { ...mark, cluster });
  }

  private save(): void {
    const { database } = this.store;
    // In the midst of another's transaction, the next round does it.
    if (database.isTransaction) return;
    const saved = this.store.write('marks', () => {
      const put = database.prepare('INSERT OR REPLACE INTO marks VALUES (?, ?, ?, ?, ?, ?, ?, ?)');
      for (const [id, { cluster, nodes, kind, time, endTime, label, alertId }] of this.unsaved) {
        put.run(id, cluster, JSON.stringify(nodes), kind, time, endTime, label, alertId);
      }
      this.restarts.save(database);
    });
    if (saved) this.unsaved.clear();
  }

  /** The marks that overlap the range. A node's include those of its whole cluster. */
  read(range: HistoryRange): Pick<HistoryReply, 'marks' | 'marksLeftOut'> {
    requireOrdered(range);
    const { cluster, node = null, from, to } = range;
    const rows: { total: number }[] = this.store.read(() =>
      this.store.database.prepare(READ).all({ cluster, node, from, to }),
    );
    const marks = rows.map((row) => Mark.parse(row)).sort((a, b) => a.time - b.time);
    return { marks, marksLeftOut: (rows[0]?.total ?? 0) - marks.length };
  }
}
