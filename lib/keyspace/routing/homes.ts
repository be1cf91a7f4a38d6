import type { RoutingScheme } from '@/lib/model/routing';
import type { KeyIndex } from '../index/key-index';
import { DELETED, SEGMENT_BITS, SEGMENT_ROWS, type Segment } from '../index/segment';
import { visitRows } from '../index/visit-rows';
import type { PoolServer } from './pool';
import { type Router, routerOf } from './schemes';

/** `home` is a position in the pool, and `placed` says whether the key is on that server. */
type Visit = (segment: Segment, slot: number, row: number, home: number, placed: boolean) => void;

export const routeSlot = (router: Router, { names, starts }: Segment, slot: number) =>
  router(names, starts[slot] as number, starts[slot + 1] as number);

/** Where each key of a scan belongs under one scheme. A row's name never changes, so it is hashed once. */
export class Homes {
  private readonly router: Router;
  /** For each segment: a position in the pool plus one, or 0 for a row that has not been hashed. */
  private readonly columns: Uint16Array[] = [];

  constructor(
    readonly index: KeyIndex,
    readonly scheme: RoutingScheme,
    readonly pool: PoolServer[],
  ) {
    this.router = routerOf(scheme, pool);
  }

  /** Visits the keys that are not deleted, in paced slices. */
  visit(visit: Visit): Promise<void> {
    const nodeAt = this.pool.map(({ node }) => this.index.nodeIds.indexOf(node));
    return visitRows(this.index, (segment, from, to, firstRow) => {
      const column = this.columns[firstRow >>> SEGMENT_BITS] ?? new Uint16Array(SEGMENT_ROWS);
      this.columns[firstRow >>> SEGMENT_BITS] = column;
      for (let slot = from; slot < to; slot++) {
        if ((segment.marks[slot] as number) & DELETED) continue;
        column[slot] ||= routeSlot(this.router, segment, slot) + 1;
        const home = (column[slot] as number) - 1;
        visit(segment, slot, firstRow + slot, home, nodeAt[home] === segment.nodes[slot]);
      }
    });
  }
}
