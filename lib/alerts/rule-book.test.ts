import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Rule, Rules } from '@/lib/config/rule-settings';
import { dataFolder } from '@/lib/store/testing/stores';
import { RuleBook } from './rule-book';

const slow = { id: 'slow', metric: 'latencyMs', above: 5, for: '90s', repeat: '1h' };
const find = (book: RuleBook, id: string) => book.entries().find((rule) => rule.id === id);

test.each([
  [[{ id: 'a', above: 1 }], 'needs a metric'],
  [[{ id: 'a', metric: 'items' }], 'either above or below'],
  [[{ ...slow, below: 1 }], 'either above or below'],
  [[{ id: 'a', metric: 'hitRatio', below: 80 }], 'write 0.9 for 90%'],
  [[{ id: 'a', metric: 'memoryRatio', above: 90 }], 'write 0.9 for 90%'],
  [[{ id: 'restarts', enabled: false }], 'no such built-in rule'],
  [[{ ...slow, clusters: [] }], 'Name a cluster'],
  [[slow, slow], 'Two rules have the id slow'],
])('refuses %j', (rules, words) => expect(Rules.safeParse(rules).error?.issues[0]?.message).toContain(words));

test('saved rules last, and the settings file beats them', () => {
  const dir = dataFolder();
  new RuleBook(dir, () => []).add(Rule.parse(slow));
  expect(find(new RuleBook(dir, () => []), 'slow')).toMatchObject({
    origin: 'saved',
    forMs: 90_000,
    repeatMs: 3_600_000,
  });
  const book = new RuleBook(dir, () => [Rule.parse({ ...slow, above: 9 })]);
  expect(find(book, 'slow')).toMatchObject({ origin: 'fixed', threshold: 9 });
  expect(() => book.remove('slow')).toThrow('fixed by the settings');
  expect(() => book.add(Rule.parse(slow))).toThrow('already a rule');
});

test('a built-in rule can be turned off and on, but not removed', () => {
  const book = new RuleBook(dataFolder(), () => []);
  book.replace('restart', Rule.parse({ id: 'restart', enabled: false }));
  expect(find(book, 'restart')).toMatchObject({ origin: 'built-in', enabled: false, metric: 'restarted' });
  book.remove('restart');
  expect(find(book, 'restart')?.enabled).toBe(true);
  expect(() => book.remove('restart')).toThrow('built in');
});

test('a damaged file is reported and left alone', () => {
  const dir = dataFolder();
  const text = '{"version":1,"rules":[{"id":"a"}]}';
  writeFileSync(join(dir, 'rules.json'), text);
  const book = new RuleBook(dir, () => []);
  expect(find(book, 'evictions')?.enabled).toBe(true);
  expect(() => book.add(Rule.parse(slow))).toThrow('damaged');
  expect(readFileSync(join(dir, 'rules.json'), 'utf8')).toBe(text);
});
