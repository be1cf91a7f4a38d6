import type { Holding } from '@/lib/model/not-cache';

/** Names here have a character for each byte. */

export interface Role {
  /** A key of `queues` is one only if it also turns out to be a collection. Its members are the jobs. */
  kind: Exclude<Holding['kind'], 'jobs'>;
  source?: string;
}

const LONGEST_NAME = 512;
export const CELERY_BINDING = '_kombu.binding.';
/** Celery keeps a list for each step of priority, with the step behind these bytes. */
const CELERY_STEP = '\x06\x16';
const BULL_STATES = ['wait', 'paused', 'active', 'delayed', 'prioritized', 'waiting-children'];
const RQ_STATES = ['queue', 'scheduled', 'deferred', 'wip'];

/** The first that fits decides. */
const rules: [Role['kind'], source: string | undefined, RegExp][] = [
  ['locks', 'PHP', /^memc\.sess\.(?:key\.)?lock\.|^PHPREDIS_SESSION:.*_LOCK$/],
  ['logins', 'PHP', /^memc\.sess\.|^PHPREDIS_SESSION:/],
  // Not `cached_db`, whose sessions the database holds too.
  ['logins', 'Django', /:django\.contrib\.sessions\.cache[a-z\d]{32}$/],
  ['logins', 'express-session', /(?:^|:)sess:[\w-]{24,}$/],
  ['logins', 'Rack', /(?:^|:)(?:rack:session|_session_id):(?:\d::)?[\da-f]{32,}$/],
  ['logins', undefined, /(?:^|:)sessions?:(?:\d::)?[\w-]{32,}$/],
  // Forty random letters and digits. A SHA-1 is as long, but has no capitals.
  ['logins', 'Laravel', /[_-](?:cache_?:|cache[_-]|database[_-])(?=[a-z\d]*[A-Z])[A-Za-z\d]{40}$/],
  ['queue-keys', 'Laravel', /(?:^|[_:-])queues:[^:]+:notify$/],
  ['queues', 'Laravel', /(?:^|[_:-])queues:[^:]+(?::delayed|:reserved)?$/],
  ['queues', 'RQ', new RegExp(`^rq:(?:${RQ_STATES.join('|')}):[^:]+$`)],
  ['queue-keys', 'RQ', /^rq:(?:queues$|(?:job|results|finished|failed|workers?):)/],
  ['queues', 'BullMQ', new RegExp(`^\\{?bull\\}?:[^:]+:(?:${BULL_STATES.join('|')})$`)],
  ['locks', 'BullMQ', /^\{?bull\}?:.+:lock$/],
  ['queue-keys', 'BullMQ', /^\{?bull\}?:[^:]+:./],
  ['queues', 'Sidekiq', /(?:^|:)queue:[^:]+$|^(?:schedule|retry)$/],
  ['queues', 'Celery', new RegExp(`^(?:celery|unacked)$|${CELERY_STEP}\\d$`)],
  ['queue-keys', 'Celery', /^(?:_kombu\.binding\.|celery-task(?:set)?-meta-|unacked_index$)/],
  ['locks', 'Laravel', /laravel_unique_job:|laravel-queue-overlap:|framework\/schedule-/],
  ['locks', undefined, /(?:^|[:_.-])(?:lock|mutex)$|(?:^|[:_-])(?:locks?|redlock|mutex):/],
];

/** Most names of a cache have none of these, and are spared the rules. */
const HINT = new RegExp(
  `sess|SESS|lock|mutex|queue|rq:|bull|celery|kombu|unacked|schedule|retry|unique_job|${CELERY_STEP}|[_:-][A-Za-z\\d]{40}$`,
);

/** What a key is for, if its name says that it is not cache. */
export function roleOf(name: string): Role | null {
  if (name.length > LONGEST_NAME || !HINT.test(name)) return null;
  const rule = rules.find(([, , pattern]) => pattern.test(name));
  return rule ? { kind: rule[0], source: rule[1] } : null;
}

const celeryLists = (queue: string): string[] => [queue, ...[3, 6, 9].map((step) => queue + CELERY_STEP + step)];

/** The sets in which Sidekiq and RQ list their queues, and the keys that a member stands for. */
export const QUEUE_REGISTRIES: Record<string, (member: string) => string[]> = {
  queues: (queue) => [`queue:${queue}`],
  'rq:queues': (key) => RQ_STATES.map((state) => key.replace('rq:queue:', `rq:${state}:`)),
};

const laravelQueues = (prefix: string) => ['', ':delayed', ':reserved'].map((end) => `${prefix}queues:default${end}`);

/** Where queues are unless an application says otherwise. */
export const STOCK_QUEUES = [...celeryLists('celery'), 'unacked', 'schedule', 'retry', ...laravelQueues('')];

/** The queues that a key points to. A queue is one key among millions, so a sample rarely holds it itself. */
export function queuesBehind(name: string): string[] {
  const [bull] = /^\{?bull\}?:[^:]+:/.exec(name) ?? [];
  if (bull) return BULL_STATES.map((state) => bull + state);
  if (name.startsWith(CELERY_BINDING)) return celeryLists(name.slice(CELERY_BINDING.length));
  const [laravel] = /^[a-z\d_-]{1,64}?[_-]database[_-]/.exec(name) ?? [];
  return laravel ? laravelQueues(laravel) : [];
}
