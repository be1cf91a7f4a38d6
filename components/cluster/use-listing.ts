import { sortRows } from '@/components/ui/sort-rows';
import { useUrlState } from '@/lib/client/use-url-state';
import { usePageStart } from './Pager';
import { useHeldOrder } from './use-held-order';

interface Listing<Row> {
  size: number;
  keyOf: (row: Row) => string;
  /** What the filter searches. */
  textOf: (row: Row) => string;
  values: Parameters<typeof sortRows<Row>>[2];
}

/** One page of a live list, filtered and sorted as the URL says. */
export function useListing<Row>(rows: Row[], { size, keyOf, textOf, values }: Listing<Row>) {
  const [params, setUrl] = useUrlState();
  const [filter, sort] = [(params.get('filter') ?? '').trim().toLowerCase(), params.get('sort')];
  const matching = filter ? rows.filter((row) => textOf(row).toLowerCase().includes(filter)) : rows;
  const [held, handlers] = useHeldOrder(sortRows(matching, sort, values), keyOf, `${sort} ${filter}`);
  const start = usePageStart(size, held.length);
  return {
    page: held.slice(start, start + size),
    pager: { size, count: held.length },
    sorting: { sort, onSort: (next: string | null) => setUrl({ sort: next, page: null }) },
    filtered: filter !== '',
    handlers,
  };
}
