import type { Counters } from '@/lib/engines/reading';
import type { Backend } from '@/lib/model/details';
import { sumKnown } from '@/lib/model/metrics';
import type { Stats } from '@/lib/model/stats';
import { figureOf } from './stats';

const gets = ['get', 'gets', 'lease_get'];
const sets = ['set', 'add', 'replace', 'append', 'prepend', 'cas', 'lease_set'];

/** mcrouter's `cmd_get` is a moving average. Its counters end in `_count`. */
export function mcrouterCounters(stats: Stats): Partial<Counters> {
  const sum = (commands: string[]) => sumKnown(commands.map((command) => figureOf(stats[`cmd_${command}_count`])));
  return {
    ops: sum([...gets, ...sets, 'delete', 'touch', 'incr', 'decr']),
    gets: sum(gets),
    sets: sum(sets),
    increments: sum(['incr']),
    decrements: sum(['decr']),
  };
}

/** A backend's name goes on with its protocol and timeout: `10.1.1.1:11211:ascii:plain:notcompressed-1000`. */
const addressIn = (name: string) => /^(\[.*?\]|[^:]+):\d+/.exec(name)?.[0] ?? name;

/** Words come in any order, zero counts are left out, and `soft_tko` and `hard_tko` have no value. */
function fieldsOf(text = ''): Map<string, string> {
  const words = text.split(/[\s;]+/).map((word) => word.split(':'));
  return new Map(words.map(([name = '', value = '']) => [name, value]));
}

function stateOf(server: Map<string, string>, suspect: Map<string, string>): Pick<Backend, 'state' | 'note'> {
  if (server.has('hard_tko')) return { state: 'down', note: 'Taken out after failed connections' };
  if (server.has('soft_tko')) return { state: 'down', note: 'Taken out after timeouts' };
  const note = suspect.has('num_failures') ? `Failures in a row: ${suspect.get('num_failures')}` : null;
  if (suspect.get('status') === 'tko') return { state: 'down', note };
  if (suspect.has('status')) return { state: 'suspect', note };
  if (server.has('down')) return { state: server.has('up') ? 'suspect' : 'down', note: 'Connections to it failed' };
  return server.has('up') ? { state: 'up', note: null } : { state: 'idle', note: 'No connection is open to it' };
}

/** Joins `stats servers` and `stats suspect_servers`. */
export function backendsOf(servers: Stats, suspects: Stats): Backend[] {
  const suspectAt = new Map(Object.entries(suspects).map(([name, text]) => [addressIn(name), text]));
  return Object.entries(servers).map(([name, text]) => {
    const address = addressIn(name);
    const fields = fieldsOf(text);
    const latencyUs = figureOf(fields.get('avg_latency_us'));
    return {
      address,
      ...stateOf(fields, fieldsOf(suspectAt.get(address))),
      // It reads 0 until a reply has been timed.
      latencyMs: latencyUs ? latencyUs / 1000 : null,
      pendingRequests: figureOf(fields.get('pending_reqs')),
    };
  });
}
