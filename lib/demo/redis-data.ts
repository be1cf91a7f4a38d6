// What the shop keeps in Redis: sessions and carts in database 0, background jobs in database 1.
import { phpSession } from './encoders/php';
import { pickle } from './encoders/pickle';
import { type Random, seeded } from './random';
import { LOCALES, productId, profile, token, userId } from './shop';

export type Command = [name: string, ...args: (string | number | Buffer)[]];

export const VISITORS = 12_000;
export const JOBS = 1200;
const QUEUES = ['mail', 'invoices', 'thumbnails'];

const SESSION_TTL_SEC = 1800;
const DAY_SEC = 86_400;

export const sessionKey = (visitor: number) => `session:${token(visitor, 32)}`;
export const cartKey = (visitor: number) => `cart:${userId(visitor)}`;

export function signIn(visitor: number, ttlSec = SESSION_TTL_SEC): Command {
  const { id, locale, tier, recentlyViewed } = profile(visitor);
  const session = { userId: id, locale, tier, csrf: token(visitor + VISITORS, 24), recentlyViewed };
  return ['set', sessionKey(visitor), phpSession(session), 'EX', ttlSec];
}

/** One thing that a signed-in visitor does. Between them they write every data type, and none grows without bound. */
export function activity(visitor: number, random: Random): Command[] {
  const item = productId(random.zipf(2000));
  const viewed = `viewed:${userId(visitor)}`;
  const favourites = `favourites:${userId(visitor)}`;
  const addToCart: Command[] = [
    ['hset', cartKey(visitor), `sku:${item}`, random.between(1, 3)],
    ['expire', cartKey(visitor), DAY_SEC],
  ];
  const view: Command[] = [
    ['lpush', viewed, item],
    ['ltrim', viewed, 0, 19],
    ['expire', viewed, 7 * DAY_SEC],
    ['zincrby', 'ranking:viewed', 1, item],
    ['pfadd', 'stats:visitors', visitor],
  ];
  const checkOut: Command[] = [
    ['del', cartKey(visitor)],
    ['zincrby', 'ranking:sold', 1, item],
    ['incr', `stats:orders:${random.pick(LOCALES)}`],
    ['xadd', 'events:orders', 'MAXLEN', '~', 2000, '*', 'user', userId(visitor), 'sku', item],
    ['publish', 'orders', JSON.stringify({ user: userId(visitor), sku: item })],
  ];
  return random.weighted<{ weight: number; commands: Command[] }>([
    { weight: 40, commands: view },
    { weight: 30, commands: addToCart },
    { weight: 12, commands: [['sadd', favourites, productId(visitor + random.below(25))]] },
    { weight: 10, commands: checkOut },
    { weight: 8, commands: [['del', sessionKey(visitor)]] },
  ]).commands;
}

/** What a Django service has worked out for a visitor. */
export function recommend(visitor: number): Command {
  const random = seeded(visitor);
  const products = Array.from({ length: 8 }, (_, place) => ({
    id: productId(random.zipf(2000)),
    score: (95 - 7 * place) / 100,
  }));
  const value = pickle({ user: userId(visitor), model: 'bought-together', products });
  return ['set', `shop:1:recommendations:${userId(visitor)}`, value, 'EX', DAY_SEC];
}

/** The billing service's consumers. One of them took a few orders and never came back. */
export const startBilling: Command[] = [
  ['xgroup', 'CREATE', 'events:orders', 'billing', 0, 'MKSTREAM'],
  ['xreadgroup', 'GROUP', 'billing', 'billing-2', 'COUNT', 3, 'STREAMS', 'events:orders', '>'],
];
export const bill: Command = [
  'xreadgroup',
  'GROUP',
  'billing',
  'billing-1',
  'COUNT',
  2,
  'NOACK',
  'STREAMS',
  'events:orders',
  '>',
];

export function enqueueJob(number: number): Command[] {
  const random = seeded(number);
  const queue = random.pick(QUEUES);
  const key = `job:${queue}:${number}`;
  return [
    [
      'hset',
      key,
      'queue',
      queue,
      'attempts',
      1 + random.zipf(3),
      'payload',
      pickle({ task: `shop.${queue}.run`, user: userId(number) }),
    ],
    ['expire', key, random.between(60, 900)],
    ['lpush', `queue:${queue}`, number],
    ['ltrim', `queue:${queue}`, 0, 199],
  ];
}
