import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { matcherOf } from '@/lib/naming/matcher';
import { bulkWork, memcached, redis } from '../bulk/testing/bulk-work';
import { Summaries } from '../scanning/summaries';
import { snapshotOf } from '../testing/snapshot-of';
import { isHashOfCounters } from './cake-hash';
import { replay, writtenTo } from './testing/applications';

const md5 = (text) => createHash('md5').update(text).digest('hex');
const done = { state: 'done' };

/** The card of each application on memcached and, where it differs, on Redis. Queues and sessions have none. */
const titles = {
  django: [':1:'],
  'django shop': ['shop:1:'],
  'django example.com': ['example.com:1:'],
  'laravel 8 Laravel': ['laravel_cache:', 'laravel_database_'],
  'laravel 8 Acme': ['acme_cache:', 'acme_database_'],
  'laravel 10 Ten': ['ten_cache_:', 'ten_database_'],
  'laravel 11 Laravel': ['laravel_database_'],
  'laravel 11 Eleven': ['eleven_database_'],
  'laravel 12 Acme Shop': ['acme-shop-cache-', 'acme-shop-database-'],
  'wordpress wp_': ['wp_', 'wp:'],
  'wordpress wp_ example.org:': ['example.org:wp_', 'example.org:wp:'],
  'wordpress blog7_': ['blog7_', 'blog7:'],
  'cakephp blog_ md5': ['blog_'],
  'cakephp cake_ xxh128': ['cake_'],
  'symfony kT3x-Qm9Zb TagAwareAdapter': ['kT3x-Qm9Zb:'],
  'symfony rtag RedisTagAwareAdapter': ['rtag:'],
  spring: [''],
  'rails store': ['store:'],
};

describe.each(['memcached', 'redis'])('%s', (engine) => {
  const written = writtenTo(engine);
  const of = (application) => written.filter((key) => key.application === application);
  const applications = [...new Set(written.map(({ application }) => application))];

  /** Symfony keeps its namespace's version outside the namespace. */
  const expected = (keys) => {
    const names = new Map();
    for (const { application, framework, key } of keys) {
      const title = titles[application]?.at(engine === 'redis' ? -1 : 0);
      if (title === undefined || key === `:${title}`) continue;
      names.set(`${framework} ${title}`, (names.get(`${framework} ${title}`) ?? new Set()).add(key));
    }
    return [...names].map(([card, { size }]) => `${card} ${size}`).sort();
  };

  async function holding(keys) {
    const server = await (engine === 'redis' ? redis() : memcached());
    await replay(server, keys);
    const { cluster } = await bulkWork(engine, [server]);
    const found = async (some) => {
      const rows = [
        ...new Map(some.map(({ key, type, ttlSec }) => [key, { name: key, type, ttlSec, bytes: 70 }])).values(),
      ];
      const snapshot = snapshotOf(rows, [cluster.nodes[0].id]);
      return (await new Summaries().frameworks(snapshot, done, cluster)).applications;
    };
    const cards = async (some) =>
      (await found(some)).map(({ framework, name, prefix, keys }) => `${framework} ${name ?? prefix} ${keys}`).sort();
    return { found, cards };
  }

  test('each application is one card with all its keys: alone, beside each other one, and among all', async () => {
    const { found, cards } = await holding(written);
    for (const [at, first] of applications.entries()) {
      for (const second of applications.slice(at)) {
        const keys = [...of(first), ...of(second)];
        expect(await cards(keys), `${first} and ${second}`).toEqual(expected(keys));
      }
    }
    expect(await cards(written)).toEqual(expected(written));

    const names = [...new Set(written.map(({ key }) => key))].map((key) => Buffer.from(key));
    const linked = (await found(written)).flatMap((application) => [application, ...application.groups]);
    for (const { prefix, glob, keys } of linked.filter(({ prefix, glob }) => prefix || glob)) {
      const matcher = matcherOf(glob ? { glob } : { prefix });
      const listed = names.filter((name) => matcher.test(name, 0, name.length));
      // Two versions of one application share a prefix here, so a group may lie behind two prefixes of the cache.
      if (prefix !== 'laravel_database_') expect(listed.length, glob ?? prefix).toBe(keys);
    }
  });

  test("plain keys are told by their values, and not by a framework's shape alone", async () => {
    const plain = written.filter(({ framework, key }) =>
      framework === 'spring'
        ? key.startsWith('users')
        : /django|laravel/.test(framework) && /(user:1|visits)$/.test(key),
    );
    expect(await (await holding(plain)).cards(plain)).toEqual(expected(plain));

    const json = Buffer.from('{"a":1}').toString('base64');
    const others = [
      'page_cache:home',
      'user:1:cart',
      'my_database_config',
      'Billing::Plan',
      'cake_recipes',
      'api_hits',
      `api_${md5('a')}_body`,
      `api_${md5('a')}_head`,
    ].map((key) => ({ key, type: 'string', ttlSec: -1, flags: 0, base64: key === 'api_hits' ? btoa('7') : json }));
    expect(await (await holding(others)).cards(others)).toEqual([]);
  });

  test('a Laravel application is one node of the tree', async () => {
    for (const application of applications.filter((name) => name.startsWith('laravel'))) {
      const keys = of(application).map(({ key }) => key);
      const { namespaces } = await new Summaries().namespaces(snapshotOf(keys), done, '');
      expect(namespaces, application).toMatchObject([
        { label: expect.stringContaining('(Laravel'), keys: keys.length },
      ]);
    }
  });
});

test.each([
  ['comment1_post3', { comment: '1', post: '3' }, true],
  ['comment1_post3', { comment: '2', post: '4', visits: '900' }, true],
  ['comment1_post3', { comment: '1', visits: '3' }, false],
  ['', Object.fromEntries(Array.from({ length: 100 }, (_, at) => [`n${at}`, '5'])), false],
])('the hash of "%s" proves counters (%#)', async (hashed, values, proved) => {
  const counters = Object.entries(values).map(([group, value]) => ({ group, value }));
  expect(await isHashOfCounters(new Set([md5(hashed)]), counters)).toBe(proved);
});
