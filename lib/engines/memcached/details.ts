import type { Fact, NodeDetails } from '@/lib/model/details';
import type { Stats } from '@/lib/model/stats';
import type { Link } from './link';
import { backendsOf } from './mcrouter';
import { nullIfRefused } from './reply-faults';
import { figureOf, statsCommand } from './stats';

type Row = [label: string, stat: string, unit?: Extract<Fact, { unit: string }>['unit'], scale?: number];

const extstore: Row[] = [
  ['Used on disk', 'extstore_bytes_used', 'bytes'],
  ['Disk limit', 'extstore_limit_maxbytes', 'bytes'],
  ['Fragmented', 'extstore_bytes_fragmented', 'bytes'],
  ['Items on disk', 'extstore_objects_used'],
  ['Free pages', 'extstore_pages_free'],
  ['Reads from disk', 'get_extstore'],
  ['Misses on disk', 'miss_from_extstore'],
  ['Failed checksums', 'badcrc_from_extstore'],
  ['Items evicted from disk', 'extstore_objects_evicted'],
  ['Items lost in compaction', 'extstore_compact_lost'],
  ['Queued reads and writes', 'extstore_io_queue'],
];

const mcrouter: Row[] = [
  ['Clients', 'num_client_connections'],
  ['Time per request', 'duration_us', 'ms', 1 / 1000],
  ['Requests in progress', 'proxy_reqs_processing'],
  ['Requests waiting', 'proxy_reqs_waiting'],
  ['Errors', 'result_error', 'perSec'],
  ['Requests to backends taken out', 'result_tko', 'perSec'],
  ['Backend timeouts', 'result_data_timeout', 'perSec'],
  ['Suspect backends', 'num_suspect_servers'],
  ['Age of the configuration', 'config_age', 'seconds'],
  ['Failed configuration loads', 'config_failures'],
  ['Memory', 'ps_rss', 'bytes'],
];

const builtInProxy: Row[] = [
  ['Requests', 'proxy_conn_requests'],
  ['Requests in progress', 'proxy_req_active'],
  ['Errors', 'proxy_conn_errors'],
  ['Backends', 'proxy_backend_total'],
  ['Times a backend was marked bad', 'proxy_backend_marked_bad'],
  ['Failed configuration loads', 'proxy_config_reload_fails'],
];

function panelOf(title: string, rows: Row[], stats: Stats): NodeDetails['panels'][number] {
  const facts = rows.map(([label, stat, unit = 'count', scale = 1]) => {
    const figure = figureOf(stats[stat]);
    return { label, unit, figure: figure === null ? null : figure * scale };
  });
  return { title, facts };
}

export async function detailsOf(link: Link): Promise<NodeDetails> {
  const { identity, capabilities } = await link.probed();
  const ask = async (group: Parameters<typeof statsCommand>[0]) =>
    (await link.send(statsCommand(group)).catch(nullIfRefused)) ?? {};
  if (identity.kind === 'twemproxy') {
    const facts = [{ label: 'Backends', text: capabilities.stats.reason ?? '' }];
    return { panels: [{ title: 'twemproxy', facts }], backends: [] };
  }
  if (identity.kind === 'mcrouter') {
    const [all, servers, suspects] = await Promise.all([ask('all'), ask('servers'), ask('suspect_servers')]);
    return { panels: [panelOf('mcrouter', mcrouter, all)], backends: backendsOf(servers, suspects) };
  }
  const stats = await ask('general');
  const panels = [];
  if (identity.kind === 'memcached proxy') panels.push(panelOf('Proxy', builtInProxy, stats));
  if ('extstore_limit_maxbytes' in stats) panels.push(panelOf('Extstore', extstore, stats));
  return { panels, backends: [] };
}
