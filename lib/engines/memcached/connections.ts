import type { Connection } from '@/lib/model/connections';
import type { Stats } from '@/lib/model/stats';
import { figureOf } from './stats';

const RUNNING = 'running a command';

const wordsByState = new Map([
  ['conn_new_cmd', 'waiting'],
  ['conn_waiting', 'waiting'],
  ['conn_read', 'waiting'],
  ['conn_parse_cmd', RUNNING],
  ['conn_nread', 'reading'],
  ['conn_swallow', 'discarding a value'],
  ['conn_write', 'writing'],
  ['conn_mwrite', 'writing'],
  ['conn_closing', 'closing'],
  ['conn_watch', 'watching or listing'],
  ['conn_io_queue', 'waiting for storage'],
]);

/** `tcp:10.0.0.1:5000` or `tcp6:[::1]:5000`. A Unix peer has no name: `unix:/path`, or `?:<AF 0>`. */
function peerOf(addr: string): { address: string; host: string } {
  const [, address, host] = /^tcp6?:((.+):\d+)$/.exec(addr) ?? [];
  if (!address || !host) return { address: 'Unix socket', host: 'Unix socket' };
  return { address, host: host.replace(/^\[|\]$/g, '') };
}

/** The clients in a reply to `stats conns`, which also lists the server's own listening sockets. */
export function connectionsOf(stats: Stats, ownAddresses: ReadonlySet<string>): Connection[] {
  const connections: Connection[] = [];
  for (const [name, addr] of Object.entries(stats)) {
    if (!name.endsWith(':addr')) continue;
    const id = name.slice(0, -':addr'.length);
    const state = stats[`${id}:state`] ?? 'unknown';
    if (state === 'conn_listening' || addr.startsWith('udp')) continue;
    const peer = peerOf(addr);
    connections.push({
      id,
      ...peer,
      state: wordsByState.get(state) ?? state.replace(/^conn_/, '').replaceAll('_', ' '),
      idleSec: figureOf(stats[`${id}:secs_since_last_cmd`]),
      ageSec: null,
      name: null,
      user: null,
      lastCommand: null,
      own: ownAddresses.has(peer.address),
    });
  }
  // Through NAT or a Unix socket no address matches, but the connection that asked is running a command.
  const [asker, rival] = connections.filter(({ state }) => state === RUNNING);
  if (asker && !rival) asker.own = true;
  return connections;
}
