import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { drupalKeyOf, labelOf, readableOf, storedFormOf } from '@/lib/model/drupal-key';
import { Framework } from '@/lib/model/key-layout';
import { markerOf } from '@/lib/model/markers';
import { namePartsOf } from '@/lib/naming/frameworks/name-parts';
import { treeLayoutOf } from '@/lib/naming/frameworks/tree-layout';
import { namespaceMatcher } from '@/lib/naming/matcher';
import { namespaceOf } from '@/lib/naming/namespaces/namespace-of';
import { countLevel } from '../namespaces/count-level';
import { snapshotOf } from '../testing/snapshot-of';
import { countApplications, MAX_APPLICATIONS } from './count-applications';
import { detectLayouts } from './detect';
import { storageKeyOf } from './drupal-item';
import { drupalKey } from './testing/drupal-data';

const md5 = (text) => createHash('md5').update(text).digest('hex');

describe('names', () => {
  test.each([
    ['site%3Arender%3A-entity_view%3Anode%3A1', 'drupal', 'site%3A', 'render'],
    ['config%3A-a%3A-b', 'drupal', '', 'config'],
    ['a%3Ab%3Adata%3A-x', 'drupal', 'a%3Ab%3A', 'data'],
    ['myapp_cake_model_default_users', 'cakephp', 'myapp_cake_model_', undefined],
    ['laravel_cache:user:1', 'laravel', 'laravel_cache:', 'user'],
    ['shop_cache_:prices', 'laravel', 'shop_cache_:', undefined],
    ['laravel_database_laravel_cache_x', 'laravel', 'laravel_database_', undefined],
    ['shop-database-shop-cache-tag:a:entries', 'laravel', 'shop-database-', 'tag'],
    [':1:anything', 'django', ':1:', undefined],
    ['shop:2:template.cache.nav.0f', 'django', 'shop:2:', 'template.cache'],
    ['app:views/users/7', 'rails', 'app:', 'views'],
    ['wp:options:alloptions', 'wordpress', 'wp:', 'options'],
    ['salt:1700000000123456:wp_:posts:7', 'wordpress', 'salt:', 'posts'],
    ['memc.sess.key.0a1b2c', 'php-sessions', 'memc.sess.key.', undefined],
    ['User__findById-7', 'model-method', '', 'User'],
  ])('%s is of %s', (name, framework, prefix, group) => {
    const parts = namePartsOf(name, undefined);
    expect([parts.framework, parts.prefix, parts.group?.name]).toEqual([framework, prefix, group]);
    expect(namePartsOf(name, 'plain')).toBeNull();
  });

  test.each([
    'user:1:cart',
    'cheesecake_7',
    'page_cache_7',
    'page_cache:7',
    'cake_recipes',
    `blog_${md5('a')}latest`,
    'app:cache:/tags/7',
    `sess_${md5('a')}`,
    'a%3Ab',
    '',
  ])('"%s" is of none', (name) => {
    expect(namePartsOf(name, undefined)).toBeNull();
  });

  test('the setting vouches for looser shapes', () => {
    expect(namePartsOf('shop:1:prices', undefined)).toBeNull();
    expect(namePartsOf('shop:1:prices', 'django')).toEqual({ framework: 'django', prefix: 'shop:1:' });
  });

  test("any cache id maps to Drupal's key, and its text finds it", () => {
    const property = fc.property(fc.string({ unit: 'grapheme-ascii', size: 'max', maxLength: 300 }), (cid) => {
      const key = drupalKey('s', 'data', cid);
      expect(storageKeyOf('s%3Adata%3A-', Buffer.from(cid)).toString()).toBe(key);
      const parts = drupalKeyOf(key);
      expect([parts.site, parts.bin]).toEqual(['s', 'data']);
      expect(readableOf(parts.cid) === cid).toBe(!parts.hashed);
      if (!parts.hashed && !/[%+]/.test(cid)) expect(storedFormOf(cid, false)).toBe(parts.cid);
    });
    fc.assert(property, { seed: 5, numRuns: 300 });
  });

  test('a cut escape and a control byte stay visible, and wildcards stay wildcards', () => {
    expect(readableOf('caf%C3%A9+%0A%3')).toBe('café \\x0a%3');
    expect(storedFormOf('a:*:[12]?', true)).toBe('a%3A*%3A[12]?');
  });
});

test.each([
  ['s%3Amemcache_bin_timestamps%3A-render', {}, 'the bin "render"'],
  ['memcache_tag_timestamps%3A-node%3A1', {}, 'the tag "node:1"'],
  ['laravel_cache_tag:people:key', {}, 'the tag "people"'],
  ['acme_cache:tag:user:7:key', {}, 'the tag "user:7"'],
  ['eleven_database_tag:user:7:entries', {}, 'the tag "user:7"'],
  ['_:wp_:WP_Object_Cache:flush_number_v4', {}, 'flush number'],
  ['cake_post', {}, 'group "post"'],
  ['cake_post', { ttlSec: 60 }, undefined],
  ['cake_post', { bytes: 500 }, undefined],
  [`cake_${md5('post1')}latest`, {}, undefined],
  ['s%3Arender%3A-memcache_bin_timestamps', {}, undefined],
])('deleting %s %o warns of %s', (name, facts, warning) => {
  const marker = markerOf({ name, ttlSec: -1, bytes: 70, ...facts }, { setting: null });
  expect(marker?.warning).toEqual(warning && expect.stringContaining(warning));
});

test.each([
  [drupalKey('d10prod', 'dynamic_page_cache', 'response:/user'), 'd10prod:dynamic_page_cache:'],
  [drupalKey('', 'config', 'system.site'), 'config:'],
  [drupalKey(md5('a'), 'data', 'x'), '<id>:data:'],
  [drupalKey('shop', 'k3v9q0ab7cde1fgh2ijk4lmn5o', 'x'), 'shop:<id>:'],
  ['memc.sess.key.k3v9q0ab7cde1fgh2ijk4lmn5o', 'memc.sess.key.'],
  ['PHPREDIS_SESSION:k3v9q0ab7cde1fgh2ijk4lmn5o', 'PHPREDIS_SESSION:'],
  [':1:django.contrib.sessions.cachek3v9q0ab7cde1fgh2ijk4lmn5o', ':1:'],
])('the namespace of %s reads %s', (key, label) => {
  expect(labelOf(namespaceOf(Buffer.from(key)))).toBe(label);
});

describe('the tree', () => {
  const layout = treeLayoutOf(
    Framework.options,
    ['laravel_cache_', 'shop-database-'].map((prefix) => ({ framework: 'laravel', prefix })),
  );

  test.each([
    ['laravel_cache_user:7', '', 'laravel_cache_ (Laravel cache)'],
    ['memc.sess.key.abc', '', 'memc.sess.key. (PHP sessions)'],
    [':1:template.cache.nav.0f', ':1:', 'template.cache. (template fragments)'],
    ['my+site%3Arender%3A-x', '', 'my site:'],
  ])('%s under "%s" is labelled %s', async (key, prefix, label) => {
    expect((await countLevel(snapshotOf([key]).index, prefix, layout)).namespaces).toMatchObject([{ label }]);
  });

  test('counts what the matcher hits, at every depth', async () => {
    const piece = fc.constantFrom(
      ...'laravel_ cache_ cache : . _ memc. sess.key. cake_ core_ 123 %3A a shop-database- shop-cache- X9f0'.split(' '),
    );
    const key = fc.array(piece, { maxLength: 6 }).map((pieces) => pieces.join(''));
    const property = fc.asyncProperty(fc.uniqueArray(key, { maxLength: 60, size: 'max' }), async (some) => {
      const keys = [...new Set([...some, 'laravel_cache_a:1', 'memc.sess.key.a', 'cake_core_a'])].map((name) =>
        Buffer.from(name),
      );
      const { index } = snapshotOf(keys);
      const check = async (parent) => {
        for (const { namespace, keys: counted } of (await countLevel(index, parent, layout)).namespaces) {
          const matcher = namespaceMatcher(namespace);
          expect(keys.filter((key) => matcher.test(key, 0, key.length)).length, namespace).toBe(counted);
          await check(namespace);
        }
      };
      await check('');
    });
    await fc.assert(property, { seed: 5, numRuns: 40 });
  });
});

test('sites beyond the limit are said to be left out', async () => {
  const { index } = snapshotOf(
    Array.from({ length: MAX_APPLICATIONS + 3 }, (_, at) => drupalKey(`s${at}`, 'data', 'x')),
  );
  const { applications, gaps } = await countApplications(index, (await detectLayouts(index, undefined)).layouts);
  expect([applications.length, gaps]).toEqual([MAX_APPLICATIONS, ['Beyond the first 200 prefixes: 3 keys.']]);
});
