import type { Cluster } from '@/lib/model/cluster';
import type { Database } from '@/lib/store/database';

/** Uptime comes in whole seconds, from a clock that memcached moves once a second. */
const SLACK_MS = 3000;

interface Uptime {
  cluster: string;
  node: string;
  seenAt: number;
  uptimeSec: number;
}

const keyOf = ({ cluster, node }: Uptime) => `${cluster}\n${node}`;

export const startOf = ({ seenAt, uptimeSec }: Uptime): number => Math.round(seenAt - 1000 * uptimeSec);

/** Finds restarts from uptimes. */
export class Restarts {
  private readonly last = new Map<string, Uptime>();
  private readonly unsaved = new Set<Uptime>();
  private lastRound = new Set<string>();

  load(database: Database): void {
    const stored: Uptime[] = database
      .prepare('SELECT cluster, node, seen_at AS seenAt, uptime_sec AS uptimeSec FROM uptimes')
      .all();
    for (const uptime of stored) this.last.set(keyOf(uptime), { ...uptime });
  }

  get hasNews(): boolean {
    return this.unsaved.size > 0;
  }

  /** The nodes that have restarted since they were last seen. */
  among(clusters: Cluster[]): Uptime[] {
    const restarted: Uptime[] = [];
    const round = new Set<string>();
    for (const { id: cluster, nodes } of clusters) {
      for (const { id: node, sampledAt: seenAt, metrics } of nodes) {
        if (seenAt === null || metrics?.uptimeSec == null) continue;
        const now = { cluster, node, seenAt, uptimeSec: metrics.uptimeSec };
        const key = keyOf(now);
        const before = this.last.get(key);
        round.add(key);
        // After an absence the new uptime may be the longer one. Otherwise our clock, which can step, is not asked.
        const startedSince = before && !this.lastRound.has(key) && startOf(now) > before.seenAt + SLACK_MS;
        const isRestart = before && (startedSince || now.uptimeSec < before.uptimeSec);
        if (isRestart) restarted.push(now);
        const kept = Object.assign(before ?? now, now);
        this.last.set(key, kept);
        if (isRestart || !before) this.unsaved.add(kept);
      }
    }
    this.lastRound = round;
    return restarted;
  }

  /** Stores the new and the restarted nodes. */
  save(database: Database): void {
    const put = database.prepare('INSERT OR REPLACE INTO uptimes VALUES (?, ?, ?, ?)');
    for (const { cluster, node, seenAt, uptimeSec } of this.unsaved) put.run(cluster, node, seenAt, uptimeSec);
    this.unsaved.clear();
  }

  /** Forgets the nodes last seen before `time`, and has the rest saved afresh. */
  prune(database: Database, time: number): void {
    database.prepare('DELETE FROM uptimes WHERE seen_at < ?').run(time);
    for (const [key, uptime] of this.last) {
      if (uptime.seenAt < time) this.last.delete(key);
      else this.unsaved.add(uptime);
    }
  }
}
