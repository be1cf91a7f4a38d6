import fc from 'fast-check';
import { expect, test } from 'vitest';
import { destinationsFor } from './destinations';

const clusters = ['web', 'webshop', ...Array.from({ length: 48 }, (_, at) => `pool-${at}`)].map((id) => ({
  id,
  engine: 'memcached',
  nodes: [{ id: 'first', address: `${id}.example.com:11211` }],
}));
const hrefsFor = (text, { open = '', role = 'admin', limit = null } = {}) =>
  destinationsFor(text, { actor: { name: 'ops', role, clusters: limit }, clusters, open }).map(({ href }) => href);

test.each([
  ['', '', '/'],
  ['', 'pool-3', '/clusters/pool-3'],
  ['WEB', 'webshop', '/clusters/web'],
  ['web mem', 'webshop', '/clusters/web/memory'],
  ['memory', 'pool-7', '/clusters/pool-7/memory'],
  ['hot keys', 'pool-7', '/clusters/pool-7/traffic'],
  ['namespaces pool-40', '', '/clusters/pool-40/keys?view=namespaces'],
  ['pool-47.example', '', '/clusters/pool-47/nodes/first'],
  ['rules', '', '/settings'],
  [' user:42 ', 'pool-7', '/clusters/pool-7/keys?name=user%3A42'],
  ['pool-47 User:42', 'web', '/clusters/pool-47/keys?name=User%3A42'],
])('"%s" in the cluster "%s" leads first to %s', (text, open, href) => {
  expect(hrefsFor(text, { open })[0]).toBe(href);
});

test('only what the reader may open is offered', () => {
  const guarded = (reader) =>
    ['', 'web', 'audit', 'settings', 'user:42'].flatMap((text) => hrefsFor(text, { open: 'web', ...reader })).join();
  expect(guarded({ role: 'viewer' })).not.toMatch(/keys|traffic|audit|settings/);
  expect(guarded({ role: 'operator' })).toMatch(/\/keys.*\/traffic/);
  expect(guarded({ role: 'operator' })).not.toMatch(/\/audit|\/settings/);
  expect(guarded({ limit: ['web'] })).toContain('/audit');
  expect(guarded({ limit: ['web'] })).not.toContain('/settings');
});

test('any text can be looked up as it is, in a list that stays short', () => {
  const texts = fc.string({ unit: 'grapheme', minLength: 1 }).filter((text) => text === text.trim());
  const property = fc.property(texts, (text) => {
    const hrefs = hrefsFor(text, { open: 'pool-9' });
    expect(hrefs.map((href) => new URLSearchParams(href.split('?')[1]).get('name'))).toContain(text);
    expect(hrefs.length).toBeLessThan(50);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});
