import { expect, test } from 'vitest';
import { keysViewOf } from './keys-view';

const viewOf = (query: string) => keysViewOf(new URLSearchParams(query));

test('the URL gives the search, the filters and the open key', () => {
  expect(viewOf('q=a:[1]&by=prefix&node=n1&slab=4&sort=-bytes&db=0&key=YQ&at=n2')).toMatchObject({
    filter: { prefix: 'a:[1]', node: 'n1', slab: 4, sort: '-bytes' },
    opened: { id: 'YQ', node: 'n2', db: 0 },
  });
});

test('nonsense in the URL is left out', () => {
  const view = viewOf('q=a&by=regex&slab=x&sort=colour&db=-1');
  expect(view.filter).toEqual({ contains: 'a' });
  expect([view.db, view.opened]).toEqual([undefined, null]);
});

test('the empty key can be opened', () => {
  expect(viewOf('at=n1').opened).toEqual({ id: '', node: 'n1' });
});
