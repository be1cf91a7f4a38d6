import { counter, gauge, labelsOf } from '@/lib/model/exposition';
import { type Exporter, numberOf } from './exporter';

const COMMANDS = counter('memcached_commands_total', 'Commands, by kind and outcome.');
const MAX_CONNECTIONS = gauge('memcached_max_connections', 'The limit on connections.');
const VERSION = gauge('memcached_version', 'Always 1; the label holds the version.');

const outcome = (command: string, status: string) => labelsOf({ command, status });
const SETS = outcome('set', 'hit');
const OUTCOMES: [labels: string, stat: string][] = [
  ...['get', 'delete', 'incr', 'decr', 'cas', 'touch'].flatMap((command): [string, string][] => [
    [outcome(command, 'hit'), `${command}_hits`],
    [outcome(command, 'miss'), `${command}_misses`],
  ]),
  [outcome('cas', 'badval'), 'cas_badval'],
  [outcome('flush', 'hit'), 'cmd_flush'],
];

export const memcachedExporter: Exporter = {
  up: gauge('memcached_up', 'Whether the node answered its last poll.'),
  copies: [
    // promtool refuses a counter whose name does not end in _total.
    [gauge('memcached_uptime_seconds', 'Time since the server started.'), 'uptime'],
    [gauge('memcached_time_seconds', "The server's clock."), 'time'],
    [gauge('memcached_current_bytes', 'Memory that items take.'), 'bytes'],
    [gauge('memcached_limit_bytes', 'Memory that items may take.'), 'limit_maxbytes'],
    [gauge('memcached_current_items', 'Items held.'), 'curr_items'],
    [gauge('memcached_current_connections', 'Open connections.'), 'curr_connections'],
    [gauge('memcached_accepting_connections', 'Whether new connections are accepted.'), 'accepting_conns'],
    [counter('memcached_items_total', 'Items stored.'), 'total_items'],
    [counter('memcached_items_evicted_total', 'Live items removed to make room.'), 'evictions'],
    [counter('memcached_items_reclaimed_total', 'Items stored in the place of an expired one.'), 'reclaimed'],
    [counter('memcached_item_too_large_total', 'Writes refused for their size.'), 'store_too_large'],
    [counter('memcached_item_no_memory_total', 'Writes refused for lack of memory.'), 'store_no_memory'],
    [counter('memcached_connections_total', 'Connections opened.'), 'total_connections'],
    [counter('memcached_connections_rejected_total', 'Connections refused at the limit.'), 'rejected_connections'],
    [counter('memcached_connections_yielded_total', 'Times a busy connection gave way.'), 'conn_yields'],
    [counter('memcached_connections_listener_disabled_total', 'Times it stopped listening.'), 'listen_disabled_num'],
    [counter('memcached_read_bytes_total', 'Bytes received.'), 'bytes_read'],
    [counter('memcached_written_bytes_total', 'Bytes sent.'), 'bytes_written'],
    [counter('memcached_process_user_cpu_seconds_total', 'Processor time in user mode.'), 'rusage_user'],
    [counter('memcached_process_system_cpu_seconds_total', 'Processor time in the kernel.'), 'rusage_system'],
  ],
  derive(page, labels, { stats, gauges, version }) {
    if (version) page.add(VERSION, `${labels},${labelsOf({ version })}`, 1);
    page.add(MAX_CONNECTIONS, labels, gauges.maxConnections);
    for (const [kind, stat] of OUTCOMES) page.add(COMMANDS, `${labels},${kind}`, numberOf(stats[stat]));
    // cmd_set counts every cas as well.
    const swaps = numberOf(stats.cas_hits) + numberOf(stats.cas_misses) + numberOf(stats.cas_badval);
    page.add(COMMANDS, `${labels},${SETS}`, numberOf(stats.cmd_set) - swaps);
  },
};
