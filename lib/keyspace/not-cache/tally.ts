import type { CacheNode } from '@/lib/engines/cache-node';
import { type Holding, sumHoldings } from '@/lib/model/not-cache';
import { CELERY_BINDING, roleOf } from '@/lib/naming/not-cache';

const MAX_QUEUES = 5000;
const MAX_BARE_NAMES = 1000;
/** Fewer sampled keys than this say too little of the rest to be scaled up. */
const FEWEST_TO_SCALE = 10;
const QUEUE_TYPES = ['list', 'zset'];

export const bytesOf = (name: string): Buffer => Buffer.from(name, 'latin1');

/** Counts what is not cache among the keys of one database of one node. */
export class NotCacheTally {
  private readonly seen = new Map<Holding['kind'], { count: number; sources: Set<string> }>();
  private readonly queues = new Map<string, string | undefined>();
  /** Celery names a queue's list as the application does, so any plain word may be one. */
  private readonly bareNames: string[] = [];
  private overflowed = false;

  constructor(
    private readonly cache: CacheNode,
    private readonly db: number | undefined,
  ) {}

  add(name: string): void {
    const role = roleOf(name);
    if (role?.kind === 'queues') this.addQueue(name, role.source);
    else if (role) {
      const seen = this.seen.get(role.kind) ?? { count: 0, sources: new Set() };
      seen.count++;
      if (role.source) seen.sources.add(role.source);
      this.seen.set(role.kind, seen);
    } else if (this.bareNames.length < MAX_BARE_NAMES && /^[A-Za-z][\w.-]{0,47}$/.test(name)) this.bareNames.push(name);
  }

  /** The key need not exist. */
  addQueue(name: string, source = roleOf(name)?.source ?? 'Celery'): void {
    if (this.queues.size < MAX_QUEUES) this.queues.set(name, source);
    else this.overflowed = true;
  }

  /** Logins, locks and job data, when `share` of the keys were added; 0 for an unknown share. */
  keys(share: number): Holding[] {
    return [...this.seen].map(([kind, { count, sources }]) => {
      const scaled = share > 0 && share < 1 && count >= FEWEST_TO_SCALE;
      const accuracy = scaled ? 'estimate' : share === 1 ? 'exact' : 'at-least';
      return { kind, count: scaled ? Math.round(count / share) : count, accuracy, sources: [...sources] };
    });
  }

  /** Asks the server for the length of each queue. These are never scaled: one queue says nothing of another. */
  async jobs(whole: boolean): Promise<Holding[]> {
    if (!this.cache.countMembers) return [];
    const lists = (await this.typed(this.bareNames)).filter(({ type }) => type === 'list');
    for (const { name, type } of await this.typed(lists.map((list) => CELERY_BINDING + list.name))) {
      if (type === 'set') this.addQueue(name.slice(CELERY_BINDING.length), 'Celery');
    }
    const queues = (await this.typed([...this.queues.keys()])).filter(
      ({ name, type }) => QUEUE_TYPES.includes(type) || (name === 'unacked' && type === 'hash'),
    );
    const lengths = queues.length > 0 ? await this.cache.countMembers(queues, { db: this.db }) : [];
    return sumHoldings(
      queues.map(({ name }, at) => ({
        kind: lengths[at] === null ? 'queues' : 'jobs',
        count: lengths[at] ?? 1,
        accuracy: whole && !this.overflowed ? 'exact' : 'at-least',
        sources: [this.queues.get(name) ?? []].flat(),
      })),
    );
  }

  /** Those of the keys that exist. */
  async typed(names: string[]): Promise<{ name: string; key: Buffer; type: string }[]> {
    if (names.length === 0) return [];
    const facts = await this.cache.describeKeys(names.map(bytesOf), { db: this.db, facts: ['type'] });
    return names.flatMap((name, at) => {
      const type = facts[at]?.type;
      return type ? { name, key: bytesOf(name), type } : [];
    });
  }
}
