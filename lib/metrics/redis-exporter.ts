import { fieldsOf } from '@/lib/engines/redis/info';
import { counter, gauge, labelsOf } from '@/lib/model/exposition';
import { type Exporter, numberOf } from './exporter';

const INFO = gauge('redis_instance_info', 'Always 1; the labels describe the server.');
const KEYS = gauge('redis_db_keys', 'Keys, by database.');
const EXPIRING = gauge('redis_db_keys_expiring', 'Keys with an expiry, by database.');
const CALLS = counter('redis_commands_total', 'Calls, by command.');
const CALL_TIME = counter('redis_commands_duration_seconds_total', 'Time spent, by command.');
const ERRORS = counter('redis_errors_total', 'Error replies, by kind.');
const LINK_UP = gauge('redis_master_link_up', 'Whether a replica is linked to its primary.');
const LAST_HEARD = gauge('redis_master_last_io_seconds_ago', 'Time since a replica heard from its primary.');

export const redisExporter: Exporter = {
  up: gauge('redis_up', 'Whether the node answered its last poll.'),
  copies: [
    [gauge('redis_uptime_in_seconds', 'Time since the server started.'), 'uptime_in_seconds'],
    [gauge('redis_connected_clients', 'Open connections.'), 'connected_clients'],
    [gauge('redis_blocked_clients', 'Connections in a blocking command.'), 'blocked_clients'],
    [gauge('redis_max_clients', 'The limit on connections.'), 'maxclients'],
    [gauge('redis_memory_used_bytes', 'Memory allocated.'), 'used_memory'],
    [gauge('redis_memory_used_rss_bytes', 'Resident memory.'), 'used_memory_rss'],
    [gauge('redis_memory_used_peak_bytes', 'The most memory ever allocated.'), 'used_memory_peak'],
    [gauge('redis_memory_max_bytes', 'The limit on memory, or 0 without one.'), 'maxmemory'],
    [gauge('redis_mem_fragmentation_ratio', 'Resident over allocated memory.'), 'mem_fragmentation_ratio'],
    [gauge('redis_connected_slaves', 'Replicas that follow this server.'), 'connected_slaves'],
    [gauge('redis_master_repl_offset', 'Position in the replication stream.'), 'master_repl_offset'],
    [gauge('redis_rdb_changes_since_last_save', 'Changes that no snapshot holds.'), 'rdb_changes_since_last_save'],
    [gauge('redis_rdb_last_save_timestamp_seconds', 'When the last snapshot was taken.'), 'rdb_last_save_time'],
    [counter('redis_commands_processed_total', 'Commands of every kind.'), 'total_commands_processed'],
    [counter('redis_keyspace_hits_total', 'Lookups that found their key.'), 'keyspace_hits'],
    [counter('redis_keyspace_misses_total', 'Lookups that found no key.'), 'keyspace_misses'],
    [counter('redis_evicted_keys_total', 'Keys removed to make room.'), 'evicted_keys'],
    [counter('redis_expired_keys_total', 'Keys removed at their expiry.'), 'expired_keys'],
    [counter('redis_connections_received_total', 'Connections opened.'), 'total_connections_received'],
    [counter('redis_rejected_connections_total', 'Connections refused at the limit.'), 'rejected_connections'],
    [counter('redis_net_input_bytes_total', 'Bytes received.'), 'total_net_input_bytes'],
    [counter('redis_net_output_bytes_total', 'Bytes sent.'), 'total_net_output_bytes'],
    [counter('redis_cpu_user_seconds_total', 'Processor time in user mode.'), 'used_cpu_user'],
    [counter('redis_cpu_sys_seconds_total', 'Processor time in the kernel.'), 'used_cpu_sys'],
  ],
  derive(page, labels, { stats }) {
    const and = (more: Record<string, string>) => `${labels},${labelsOf(more)}`;
    const { role = '', redis_version = '', redis_mode = '', master_host = '', master_port = '' } = stats;
    if (redis_version) page.add(INFO, and({ role, redis_version, redis_mode }), 1);
    if (stats.master_link_status) {
      const link = and({ master_host, master_port });
      const silentSec = numberOf(stats.master_last_io_seconds_ago);
      page.add(LINK_UP, link, Number(stats.master_link_status === 'up'));
      page.add(LAST_HEARD, link, silentSec < 0 ? null : silentSec);
    }
    for (const [name, text] of Object.entries(stats)) {
      if (/^db\d+$/.test(name)) {
        const { keys, expires } = fieldsOf(text);
        page.add(KEYS, and({ db: name }), numberOf(keys));
        page.add(EXPIRING, and({ db: name }), numberOf(expires));
      } else if (name.startsWith('cmdstat_')) {
        const [{ calls, usec }, command] = [fieldsOf(text), and({ cmd: name.slice('cmdstat_'.length) })];
        page.add(CALLS, command, numberOf(calls));
        page.add(CALL_TIME, command, numberOf(usec) / 1e6);
      } else if (/^errorstat_[A-Z]+$/.test(name)) {
        // A script can make any text the name of an error, a key included; Redis's own are capitals.
        page.add(ERRORS, and({ err: name.slice('errorstat_'.length) }), numberOf(fieldsOf(text).count));
      }
    }
  },
};
