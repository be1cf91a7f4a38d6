import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { namespaceMatcher } from '@/lib/naming/matcher';
import { plainLayout } from '@/lib/naming/namespaces/layout';
import { namespaceOf } from '@/lib/naming/namespaces/namespace-of';
import { formatNamespace, ID, parseNamespace } from '@/lib/naming/namespaces/pattern';
import { snapshotOf } from '../testing/snapshot-of';
import { MAX_BRANCHES } from './branches';
import { countLevel, MAX_LISTED } from './count-level';

const range = (length, make) => Array.from({ length }, (_, at) => make(at));
const token = (seed, encoding) => createHash('sha256').update(String(seed)).digest(encoding);
const countsOf = async (keys, prefix = '') => {
  const { namespaces } = await countLevel(snapshotOf(keys).index, prefix);
  return Object.fromEntries(namespaces.map(({ namespace, keys }) => [namespace, keys]));
};

describe('the tree', () => {
  test.each([
    ['session:abc', '', 'session:'],
    ['user_profile:7', '', 'user_profile:'],
    ['app_one__page__7', '', 'app_one__'],
    ['views/users/7', '', 'views/'],
    ['cake_model_users', '', 'cake_'],
    ['com.example.page', '', 'com.'],
    ['drupal%3Arender%3A7', '', 'drupal%3A'],
    [':1:views.cache', '', ':1:'],
    ['v2:page', '', 'v2:'],
    ['us-east-1:page', '', 'us-east-1:'],
    ['getUserById:7', '', 'getUserById:'],
    ['App\\Models\\User:7', '', 'App\\Models\\User:'],
    ['café:7', '', 'café:'],
    ['<id>:7', '', '\\x3cid>:'],
    ['\\x41:7', '', '\\x5cx41:'],
    [Buffer.from([0x61, 0xff, 0x3a, 0x62]), '', 'a\\xff:'],
    ['user:42:cart', 'user:', 'user:<id>:'],
    ['user:42:cart:3', 'user:<id>:', 'user:<id>:cart:'],
    ['user:42:cart:3', 'user:42:', 'user:42:cart:'],
    ['user:42:cart', 'user:4', 'user:42:'],
    ['{user:42}:cart', '{user:', '{user:<id>}:'],
    ['{42}:cart', '', '{<id>}:'],
    ['order1234:lines', '', 'order<id>:'],
    ['job-550e8400-e29b-41d4-a716-446655440000:log', '', 'job-<id>:'],
    ['f50e8400-e29b-41d4-a716-446655440000:log', '', '<id>:'],
    ['01ARZ3NDEKTSV4RRFFQ69G5FAV:log', '', '<id>:'],
    ['2026-01-31:visits', '', '<id>:'],
  ])('%s under "%s" is in %s', async (key, prefix, namespace) => {
    expect(await countsOf([key], prefix)).toEqual({ [namespace]: 1 });
  });

  test('hashes and tokens fold into one branch', async () => {
    const tokens = (at) => [token(at, 'hex').slice(0, 32), token(at, 'base64').replace(/\W/g, '')];
    const keys = range(2000, tokens).flatMap((pair) => pair.map((id) => `s:${id}:data`));
    expect(await countsOf(keys, 's:')).toEqual({ 's:<id>:': 4000 });
  });

  test('a branch takes in those that its prefix matches', async () => {
    expect(await countsOf(['user_7', 'user_profile:7', 'user:7'])).toEqual({ user_: 2, 'user:': 1 });
  });

  test('deleted keys are left out, and an unknown size is not zero', async () => {
    const { index } = snapshotOf(['a:1', 'a:2', 'gone:1', 'bare', { name: 'b:1', bytes: null }]);
    index.delete(2);
    expect(await countLevel(index, '')).toMatchObject({
      namespaces: [
        { namespace: 'a:', keys: 2, bytes: 200 },
        { namespace: 'b:', keys: 1, bytes: null },
      ],
      direct: { keys: 1, bytes: 100 },
      total: { keys: 4, bytes: 300 },
      unsized: 1,
    });
  });

  test('a large namespace is exact behind more names than there is room for', async () => {
    const name = (at) => `x${[...String(at)].map((digit) => 'ghijklmnop'[digit]).join('')}`;
    const many = 4 * MAX_BRANCHES;
    const keys = [
      ...range(many, (at) => `${name(at)}:k`),
      ...range(500, (at) => [`big_${at}`, `big_${name(at)}:k`]).flat(),
    ];
    const level = await countLevel(snapshotOf(keys).index, '');
    expect(level.namespaces).toHaveLength(MAX_LISTED);
    expect(level.namespaces[0]).toMatchObject({ namespace: 'big_', keys: 1000 });
    expect(level.others.keys).toBe(many - (MAX_LISTED - 1));
  });

  test('a level too long to name is counted with the others', async () => {
    const level = await countLevel(snapshotOf([`${'word_'.repeat(100)}:k`]).index, '');
    expect(level).toMatchObject({ namespaces: [], others: { keys: 1 } });
  });

  test('a layout labels the branches and the path', async () => {
    const layout = { ...plainLayout, label: (namespace) => (namespace === 'u:' ? 'Users' : undefined) };
    const { path } = await countLevel(snapshotOf([]).index, 'u:<id>:', layout);
    expect(path).toEqual([
      { namespace: 'u:', label: 'Users' },
      { namespace: 'u:<id>:', label: '<id>:' },
    ]);
  });

  test('at every depth, the matcher hits what was counted and children add up to their parent', async () => {
    const piece = fc.constantFrom(
      ...': : _ __ / . %3A % 3A a user 7 123 { } <id> \\ x41 \xff \0 - deadbeef'.split(' '),
    );
    const key = fc.array(piece, { maxLength: 7 }).map((pieces) => pieces.join(''));
    const property = fc.asyncProperty(fc.uniqueArray(key, { maxLength: 40, size: 'max' }), async (names) => {
      const keys = names.map((name) => Buffer.from(name, 'latin1'));
      const { index } = snapshotOf(keys);
      const check = async (namespace, counted) => {
        const { test: matches, prefix } = namespaceMatcher(namespace);
        const matched = keys.filter((key) => matches(key, 0, key.length));
        expect(matched.length, namespace).toBe(counted);
        expect(matched.every((key) => key.subarray(0, prefix.length).equals(prefix))).toBe(true);
        const { namespaces, direct, others } = await countLevel(index, namespace);
        expect([...namespaces, direct, others].reduce((sum, { keys }) => sum + keys, 0)).toBe(counted);
        for (const child of namespaces) await check(child.namespace, child.keys);
      };
      await check('', keys.length);
    });
    await fc.assert(property, { seed: 4, numRuns: 100 });
  });
});

test('any pattern survives being written as a namespace', () => {
  const text = fc.constantFrom('<id>', '<', 'id>', '\\', 'x41', 'é').map((part) => [...Buffer.from(part)]);
  const pattern = fc.array(fc.oneof(text, fc.constant([ID]), fc.array(fc.nat(255), { maxLength: 2 })));
  const survives = (parts) => {
    expect([...parseNamespace(formatNamespace(Uint16Array.from(parts.flat())))]).toEqual(parts.flat());
  };
  fc.assert(fc.property(pattern, survives), { seed: 4, numRuns: 1000 });
});

describe('namespaceOf', () => {
  test.each([
    ['session:9f86d081884c7d65', 'session:'],
    ['user_profile:7', 'user_profile:'],
    ['sess_9f86d081884c7d65:lock', 'sess_<id>:'],
    [':1:views', ':1:'],
    ['i18n:en', 'i18n:'],
    ['9f86d081884c7d65:lock', '<id>:'],
    ['plain', ''],
    ['session:', ''],
    ['jane.doe@example.com', ''],
    ['jane.doe@example.com:cart', ''],
  ])('%s is in "%s"', (key, namespace) => {
    expect(namespaceOf(Buffer.from(key))).toBe(namespace);
  });

  test('shows no part of a key that is a token', () => {
    const keys = range(5000, (at) => ['base64', 'base64url'].map((encoding) => token(at, encoding))).flat();
    const shown = keys.map((key) => namespaceOf(Buffer.from(key)));
    expect(shown.filter((namespace) => /[a-z\d]/i.test(namespace.replaceAll('<id>', '')))).toEqual([]);
  });
});
