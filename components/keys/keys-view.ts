import type { ScanScope } from '@/lib/client/use-scan';
import type { KeysFilter } from '@/lib/client/use-scan-keys';
import { Db, type KeyQuery, KeySort, KeysQuery, type Match } from '@/lib/model/keys';

export const searchModes = [
  { value: 'contains', label: 'Contains', placeholder: 'Search key names' },
  { value: 'prefix', label: 'Prefix', placeholder: 'session:' },
  { value: 'glob', label: 'Glob', placeholder: 'user:*:cart' },
  { value: 'namespace', label: 'Namespace', placeholder: 'session:' },
] as const;

export const panels = [
  { value: 'list', label: 'List' },
  { value: 'namespaces', label: 'Namespaces' },
  { value: 'insights', label: 'Insights' },
  { value: 'placement', label: 'Placement' },
] as const;

const figureFilters = ['slab', 'minBytes', 'maxBytes', 'minTtlSec', 'maxTtlSec'] as const;
/** The parts of the URL that narrow the list. */
export const filterNames = ['q', 'node', 'type', 'expires', ...figureFilters];

/** What the Keys tab shows, as its URL says. */
export interface KeysView {
  panel: (typeof panels)[number]['value'];
  q: string;
  mode: (typeof searchModes)[number];
  ignoreCase: boolean;
  /** The search, if there is one. */
  match: Match | null;
  db: number | undefined;
  /** `only` limits the scan itself to the keys with this prefix. */
  only: string | undefined;
  /** Whether the scan itself is limited to the search. That ends when the search changes. */
  searched: boolean;
  scope: ScanScope;
  filter: KeysFilter;
  filtered: boolean;
  /** The key whose value is open: `key` (an id) or `name`, on the node `at` if there is one. */
  opened: KeyQuery | null;
}

const wholeNumber = (text: string | null) => (text && /^\d{1,15}$/.test(text) ? Number(text) : undefined);

export const searchNameOf = ({ mode, q, ignoreCase }: Pick<KeysView, 'mode' | 'q' | 'ignoreCase'>): string =>
  `${mode.value}${ignoreCase ? '-any-case' : ''}:${q}`;

/** Parts of the URL that make no sense are left out. */
export function keysViewOf(params: URLSearchParams): KeysView {
  const q = params.get('q') ?? '';
  const mode = searchModes.find(({ value }) => value === params.get('by')) ?? searchModes[0];
  const ignoreCase = params.get('case') === 'any' && mode.value !== 'namespace';
  const match = q ? ({ [mode.value]: q, ...(ignoreCase && { ignoreCase }) } as Match) : null;
  const db = Db.safeParse(wholeNumber(params.get('db'))).data;
  const narrowing = {
    ...match,
    ignoreCase: match && ignoreCase ? ('true' as const) : undefined,
    ...Object.fromEntries(figureFilters.map((name) => [name, wholeNumber(params.get(name))])),
    node: params.get('node') || undefined,
    type: params.get('type') || undefined,
    expires: KeysQuery.shape.expires.safeParse(params.get('expires')).data,
  };
  const [id, name, node] = [params.get('key'), params.get('name'), params.get('at') || undefined];
  const panel = panels.find(({ value }) => value === params.get('view'))?.value ?? 'list';
  const only = params.get('only') || undefined;
  const searched =
    !!match && !only && panel === 'list' && params.get('searched') === searchNameOf({ mode, q, ignoreCase });
  return {
    panel,
    q,
    mode,
    ignoreCase,
    match,
    db,
    only,
    searched,
    scope: { db, match: searched ? match : only ? { prefix: only } : undefined },
    filter: { ...narrowing, sort: KeySort.safeParse(params.get('sort')).data },
    filtered: Object.values(narrowing).some((part) => part !== undefined),
    // Redis allows the empty key. Its id is empty too, so only its node shows in the URL.
    opened: name ? { name, node, db } : id || node ? { id: id ?? '', node, db } : null,
  };
}

export const formatKeyName = (name: string): string => name || '(empty name)';
