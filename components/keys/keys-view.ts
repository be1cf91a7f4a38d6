import type { KeysFilter } from '@/lib/client/use-scan-keys';
import { Db, type KeyQuery, KeySort } from '@/lib/model/keys';

export const searchModes = [
  { value: 'contains', label: 'Contains', placeholder: 'Search key names' },
  { value: 'prefix', label: 'Prefix', placeholder: 'session:' },
  { value: 'glob', label: 'Glob', placeholder: 'user:*:cart' },
] as const;

/** What the Keys tab shows, as its URL says. */
export interface KeysView {
  q: string;
  mode: (typeof searchModes)[number];
  db: number | undefined;
  filter: KeysFilter;
  /** The key whose value is open: `key` (an id) or `name`, on the node `at` if there is one. */
  opened: KeyQuery | null;
}

const wholeNumber = (text: string | null) => (text && /^\d{1,9}$/.test(text) ? Number(text) : undefined);

/** Parts of the URL that make no sense are left out. */
export function keysViewOf(params: URLSearchParams): KeysView {
  const q = params.get('q') ?? '';
  const mode = searchModes.find(({ value }) => value === params.get('by')) ?? searchModes[0];
  const db = Db.safeParse(wholeNumber(params.get('db'))).data;
  const filter = {
    ...(q && { [mode.value]: q }),
    node: params.get('node') || undefined,
    slab: wholeNumber(params.get('slab')),
    sort: KeySort.safeParse(params.get('sort')).data,
  };
  const [id, name, node] = [params.get('key'), params.get('name'), params.get('at') || undefined];
  // Redis allows the empty key. Its id is empty too, so only its node shows in the URL.
  const opened = name ? { name, node, db } : id || node ? { id: id ?? '', node, db } : null;
  return { q, mode, db, filter, opened };
}

export const formatKeyName = (name: string): string => name || '(empty name)';
