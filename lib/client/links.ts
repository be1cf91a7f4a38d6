import { type Query, withQuery } from './api';

/** The address of each page. The URL holds the view, so a link can be pasted into a chat. */
export const links = {
  fleet: () => '/',
  alerts: () => '/alerts',
  alert: (id: string) => `/alerts/${id}`,
  audit: () => '/audit',
  settings: () => '/settings',
  cluster: (cluster: string, query?: Query) => withQuery(`/clusters/${cluster}`, query),
  node: (cluster: string, node: string) => `/clusters/${cluster}/nodes/${node}`,
  /** `q` and `by` search; `node`, `slab` and `db` filter; `key` (an id) or `name` opens a value, `at` on one node. */
  keys: (cluster: string, query?: Query) => withQuery(`/clusters/${cluster}/keys`, query),
  memory: (cluster: string, query?: { node?: string; slab?: number }) =>
    withQuery(`/clusters/${cluster}/memory`, query),
  connections: (cluster: string, query?: { node?: string; q?: string }) =>
    withQuery(`/clusters/${cluster}/connections`, query),
  traffic: (cluster: string, query?: Query) => withQuery(`/clusters/${cluster}/traffic`, query),
  advice: (cluster: string) => `/clusters/${cluster}/advice`,
  tools: (cluster: string, query?: { node?: string; view?: string }) => withQuery(`/clusters/${cluster}/tools`, query),
  stats: (cluster: string, query?: { node?: string }) => withQuery(`/clusters/${cluster}/stats`, query),
};
