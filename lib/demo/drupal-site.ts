// The shop's magazine: a small Drupal site that shares the pool, keyed as Drupal's memcache module does it.
import { createHash } from 'node:crypto';
import { phpItem, phpObject, serialize } from './encoders/php';
import type { Namespace } from './namespaces';
import { seeded } from './random';
import { html, LOCALES, prose, slug, token } from './shop';

const SITE = 'magazine';
const BINS = ['render', 'entity', 'page', 'config', 'data', 'discovery'];
const CONFIGS = ['system.site', 'system.theme', 'system.performance', 'node.settings', 'views.view.frontpage'];
const PERMANENT = -1;
const PART_BYTES = 470_000;
const PHP_FLOAT = 2;

const now = () => Date.now() / 1000;

function keyOf(bin: string, cid: string): string {
  const prefix = `${SITE}:${bin}:-`;
  const key = encodeURIComponent(prefix + cid);
  if (key.length <= 250) return key;
  const hashed = encodeURIComponent(prefix + createHash('sha1').update(cid).digest('hex'));
  return `${hashed}-${encodeURIComponent(cid)}`.slice(0, 249);
}

interface Item {
  data: unknown;
  tags?: string[];
  lifeSec?: number;
}

/** The module turns the extension's compression off, and keeps the expiry inside the value. */
function bin(name: string, keys: number, weight: number, cid: (rank: number) => string, item: (rank: number) => Item) {
  const value = (rank: number) => {
    const { data, tags = [], lifeSec } = item(rank);
    const expire = lifeSec ? Math.round(now()) + lifeSec : PERMANENT;
    return phpItem(
      phpObject('stdClass', { cid: cid(rank), data, created: now(), expire, tags, checksum: tags.length }),
    );
  };
  return { keys, weight, ttlSec: 0, key: (rank: number) => keyOf(name, cid(rank)), value };
}

/** An item too large for memcached, and the parts that it is split into. */
function splitItem(name: string, cid: string, data: object): Namespace[] {
  const whole = serialize(data);
  const keys = Math.ceil(whole.length / PART_BYTES);
  const partCid = (index: number) => `split.${index}.${cid}.${token(keys, 16)}`;
  const cids = Array.from({ length: keys }, (_, index) => partCid(index));
  const multipart = 'Drupal\\memcache\\MultipartItem';
  const parent = { data: phpObject(multipart, { [`\0${multipart}\0cids`]: cids }), tags: ['route_match'] };
  const part = (index: number) => {
    const data = whole.slice(index * PART_BYTES, (index + 1) * PART_BYTES);
    return phpItem(phpObject('stdClass', { cid: partCid(index), data, created: now() }));
  };
  return [
    bin(
      name,
      1,
      0,
      () => cid,
      () => parent,
    ),
    { keys, weight: 0, ttlSec: 0, key: (index) => keyOf(name, partCid(index)), value: part },
  ];
}

const nodeTags = (rank: number) => [`node:${rank + 1}`, `user:${1 + (rank % 6)}`];
const markup = (rank: number) => ({
  '#markup': phpObject('Drupal\\Core\\Render\\Markup', { '\0*\0string': html(rank, 600 + 100 * (rank % 9)) }),
  '#attached': { library: ['core/drupal', 'magazine/teaser'] },
  '#cache': { contexts: ['theme', 'user.permissions'], tags: nodeTags(rank), 'max-age': PERMANENT },
});
const contexts = (rank: number) =>
  `[languages:language_interface]=${LOCALES[rank % 4]}:[theme]=magazine:[user.permissions]=${token(rank % 3, 64)}`;
const article = (rank: number) =>
  phpObject('Drupal\\node\\Entity\\Node', {
    '\0*\0entityTypeId': 'node',
    '\0*\0values': { nid: rank + 1, type: 'article', title: `Field test: ${slug(rank)}`, body: prose(seeded(rank), 8) },
  });
const route = (rank: number) => ({
  path: `/reviews/${slug(rank)}-${rank + 1}`,
  node: rank + 1,
  access: 'access content',
});

export const drupalNamespaces = (): Namespace[] => [
  {
    keys: BINS.length,
    weight: 0.5,
    ttlSec: 0,
    key: (rank) => keyOf('memcache_bin_timestamps', BINS[rank] ?? ''),
    value: () => ({ data: Buffer.from((now() - 86_400).toFixed(3)), flags: PHP_FLOAT }),
  },
  bin(
    'render',
    600,
    1.5,
    (rank) => `entity_view:node:${rank + 1}:teaser:${contexts(rank)}`,
    (rank) => ({
      data: markup(rank),
      tags: [...nodeTags(rank), 'node_view', 'rendered'],
    }),
  ),
  bin(
    'render',
    40,
    0.2,
    (rank) =>
      `view:frontpage:display:page_1:${contexts(rank)}:[url]=https://example.com${route(rank).path}?page=${rank}`,
    (rank) => ({
      data: markup(rank),
      tags: ['node_list', 'config:views.view.frontpage', 'rendered'],
      lifeSec: 3600,
    }),
  ),
  bin(
    'entity',
    600,
    1,
    (rank) => `values:node:${rank + 1}`,
    (rank) => ({ data: article(rank), tags: ['node_values'] }),
  ),
  bin(
    'page',
    200,
    0.5,
    (rank) => `https://example.com${route(rank).path}:`,
    (rank) => ({
      data: html(rank, 3000),
      tags: [...nodeTags(rank), 'http_response'],
      lifeSec: 21_600,
    }),
  ),
  bin(
    'config',
    CONFIGS.length,
    0.5,
    (rank) => CONFIGS[rank] ?? '',
    (rank) => ({
      data: { langcode: 'en', _core: { default_config_hash: token(rank, 43) } },
    }),
  ),
  bin(
    'data',
    200,
    0.3,
    (rank) => `route:[language]=en:${route(rank).path}`,
    (rank) => ({
      data: route(rank),
      tags: ['route_match'],
    }),
  ),
  ...splitItem(
    'discovery',
    'route_map',
    Array.from({ length: 2000 }, (_, rank) => ({ ...route(rank), related: html(rank, 400) })),
  ),
];
