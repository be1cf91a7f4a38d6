import type { Capabilities, Capability } from '@/lib/model/cluster';
import type { Stats } from '@/lib/model/stats';
import type { Pipeline } from './pipeline';
import { isRefusal } from './reply-faults';
import { statsCommand } from './stats';

export interface Probe {
  settings: Stats;
  capabilities: Capabilities;
}

const available: Capability = { available: true };
const lacking = (reason: string) => ({ available: false, reason });

export const listingForbidden =
  'This server was started with -X, which forbids listing keys. Restart it without -X, or look a key up by its exact name.';
export const crawlerOff =
  'Listing keys needs the LRU crawler, which is off on this server. Send it "lru_crawler enable" or restart it without -o no_lru_crawler, or look a key up by its exact name.';
export const flushForbidden =
  'This server was started with -F, which forbids flushing. Restart it without -F, or delete the keys instead.';

export const statsRefused = (group: string) =>
  lacking(`This server refuses "stats ${group}". If it is a proxy, add the servers behind it instead.`);

/** What the settings do not rule out counts as available, until the server refuses it. */
export function capabilitiesOf(settings: Stats): Capabilities {
  const flush = settings.flush_enabled === 'no' ? lacking(flushForbidden) : available;
  let keys: Capability = available;
  if (settings.lru_crawler === 'no') keys = lacking(crawlerOff);
  if (settings.dump_enabled === 'no') keys = lacking(listingForbidden);
  const predatesWatch = 'maxbytes' in settings && !('watcher_logbuf_size' in settings);
  return {
    stats: available,
    keys,
    slabs: available,
    memory: lacking('memcached accounts for its memory by slab class. See the slabs instead.'),
    databases: lacking('memcached has no databases. All of its keys are in one list.'),
    connections: available,
    traffic: predatesWatch ? lacking('This server has no "watch" command. Upgrade memcached.') : available,
    flush,
    delayedFlush: flush,
  };
}

/** `stats conns` is left until it is wanted: on a busy server its reply runs to megabytes. */
export async function probe(pipeline: Pipeline): Promise<Probe> {
  const ask = (group: 'settings' | 'slabs') =>
    pipeline.send(statsCommand(group)).catch((error: unknown) => {
      if (isRefusal(error)) return null;
      throw error;
    });
  const [settings, slabs] = await Promise.all([ask('settings'), ask('slabs')]);
  const capabilities = capabilitiesOf(settings ?? {});
  if (!slabs) capabilities.slabs = statsRefused('slabs');
  return { settings: settings ?? {}, capabilities };
}
