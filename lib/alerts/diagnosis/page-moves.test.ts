import { expect, test } from 'vitest';
import { lostToPageMoves } from './page-moves';

const NEW = { evictions: '10', direct_reclaims: '10', slabs_moved: '1', slab_reassign_running: '0' };
const OLD = { ...NEW, slab_reassign_evictions_nomem: '5' };

test.for([
  ['their own counter', OLD, { slab_reassign_evictions_nomem: '12', evictions: '900', slabs_moved: '2' }, 7],
  ['the evictions that no write caused', NEW, { evictions: '910', direct_reclaims: '25', slabs_moved: '2' }, 885],
  ['those of a move under way', NEW, { evictions: '50', slab_reassign_running: '1' }, 40],
  ['none while no page moves', NEW, { evictions: '12', direct_reclaims: '11' }, 0],
  ['none where writes explain them all', NEW, { evictions: '20', direct_reclaims: '40', slabs_moved: '2' }, 0],
  ['unknown on Redis', { evicted_keys: '1' }, { evicted_keys: '9' }, null],
])('the items lost to page moves are %s', ([, before, changes, expected]) => {
  expect(lostToPageMoves(before, { ...before, ...changes })).toBe(expected);
});
