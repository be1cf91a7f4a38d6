import { gzipSync } from 'node:zlib';
import { phpItem, phpObject } from './encoders/php';
import type { Item } from './memcached-client';
import { seeded } from './random';
import {
  avatar,
  html,
  LOCALES,
  orders,
  product,
  productId,
  profile,
  prose,
  reviews,
  searchResults,
  slug,
  token,
  userId,
} from './shop';

/** A family of memcached keys. Rank 0 is the most read. */
export interface Namespace {
  keys: number;
  /** Its share of the reads. With 0 it is stored once and never touched again. */
  weight: number;
  /** 0: never expires. */
  ttlSec: number;
  /** Incremented as well as read. */
  counter?: boolean;
  key(rank: number): string;
  value(rank: number): Item;
}

const json = JSON.stringify;
const locale = (rank: number) => LOCALES[rank % LOCALES.length];
const htmlBetween = (low: number, high: number) => (rank: number) => html(rank, seeded(rank).between(low, high));
const SETTINGS = ['feature-flags', 'navigation', 'exchange-rates', 'shipping-zones', 'tax-rules', 'banners'];

export const webNamespaces: Namespace[] = [
  {
    keys: 12_000,
    weight: 30,
    ttlSec: 3600,
    key: (rank) => `product:${productId(rank)}`,
    value: (rank) => json(product(rank)),
  },
  {
    keys: 14_000,
    weight: 20,
    ttlSec: 1800,
    key: (rank) => `user:profile:${userId(rank)}`,
    value: (rank) => phpItem(phpObject('Shop\\Customer', profile(rank))),
  },
  {
    keys: 5000,
    weight: 6,
    ttlSec: 7200,
    key: (rank) => `user:wishlist:${userId(rank)}`,
    value: (rank) => json(profile(rank).recentlyViewed),
  },
  {
    keys: 6000,
    weight: 10,
    ttlSec: 240,
    key: (rank) => `search:${locale(rank)}:${token(rank, 16)}`,
    value: (rank) => phpItem(searchResults(rank), 'fastlz'),
  },
  {
    keys: 400,
    weight: 1,
    ttlSec: 3600,
    key: (rank) => `user:orders:${userId(rank)}`,
    value: (rank) => phpItem(orders(rank), 'zlib'),
  },
  {
    keys: 100,
    weight: 1,
    ttlSec: 86_400,
    key: (rank) => `user:avatar:${userId(rank)}`,
    value: (rank) => ({ data: avatar(rank), flags: 0 }),
  },
  {
    keys: 400,
    weight: 1,
    ttlSec: 1800,
    key: (rank) => `reviews:${productId(rank)}`,
    value: (rank) => ({ data: gzipSync(json(reviews(rank))), flags: 0 }),
  },
  {
    keys: 2400,
    weight: 8,
    ttlSec: 900,
    key: (rank) => `view:category:${slug(rank)}:page-${1 + Math.floor(rank / 80)}`,
    value: (rank) => html(rank, 2000 + 500 * seeded(rank).zipf(60)),
  },
  {
    keys: 8000,
    weight: 10,
    ttlSec: 600,
    counter: true,
    key: (rank) => `stock:${productId(rank)}`,
    value: (rank) => String(seeded(rank).between(20, 900)),
  },
  {
    keys: 1500,
    weight: 5,
    ttlSec: 60,
    counter: true,
    key: (rank) => `ratelimit:api:${token(rank, 12)}`,
    value: () => '1',
  },
  {
    keys: SETTINGS.length,
    weight: 11,
    ttlSec: 0,
    key: (rank) => `config:${SETTINGS[rank]}`,
    value: (rank) => json({ name: SETTINGS[rank], revision: 41 + rank, enabled: true, locales: LOCALES }),
  },
];

export const FRAGMENTS_MEMORY_MB = 16;

/**
 * Calcified slabs. The three idle namespaces are stored first and take all 16 pages, in three small classes. The two
 * busy ones need five pages of the 8 kB class, and get only the one that memcached grants any class.
 */
export const fragmentNamespaces: Namespace[] = [
  { keys: 9200, weight: 0, ttlSec: 0, key: (rank) => `teaser:v1:${productId(rank)}`, value: htmlBetween(900, 1080) },
  { keys: 4800, weight: 0, ttlSec: 0, key: (rank) => `related:v1:${productId(rank)}`, value: htmlBetween(420, 500) },
  {
    keys: 7500,
    weight: 0,
    ttlSec: 0,
    key: (rank) => `label:${locale(rank)}:${productId(rank)}`,
    value: (rank) => prose(seeded(rank), 6).slice(0, 130),
  },
  {
    keys: 520,
    weight: 88,
    ttlSec: 3600,
    key: (rank) => `page:product:${productId(rank)}`,
    value: htmlBetween(7300, 8600),
  },
  { keys: 60, weight: 12, ttlSec: 3600, key: (rank) => `menu:${slug(rank)}`, value: htmlBetween(7300, 8600) },
];
