import { expect, test } from 'vitest';
import { meaningOf } from './meanings';

test('a stat is explained by its group, whatever its slab class or database', () => {
  expect(meaningOf('memcached', 'items', 'items:12:age')).toMatch(/Seconds since/);
  expect(meaningOf('memcached', 'slabs', '3:chunk_size')).toMatch(/Bytes/);
  expect(meaningOf('memcached', 'settings', 'evictions')).not.toBe(meaningOf('memcached', 'general', 'evictions'));
  expect(meaningOf('redis', 'general', 'db7')).toMatch(/database/);
});

test('an unknown name has no meaning', () => {
  expect(meaningOf('redis', 'general', 'constructor')).toBe('');
  expect(meaningOf('redis', 'slabs', 'anything')).toBe('');
});
