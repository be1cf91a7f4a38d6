import type { Capabilities, Capability } from '@/lib/model/cluster';
import { type Stats, StatsGroup } from '@/lib/model/stats';
import { type Identity, isProxy, predates } from './identity';

const available: Capability = { available: true };
const lacking = (reason: string) => ({ available: false, reason });

export const listingForbidden =
  'This server was started with -X, which forbids listing keys. Restart it without -X, or look a key up by its exact name.';
export const crawlerOff =
  'Listing keys needs the LRU crawler, which is off on this server. Send it "lru_crawler enable" or restart it without -o no_lru_crawler, or look a key up by its exact name.';
export const listingTooOld =
  'This server has no "lru_crawler metadump", and its "stats cachedump" shows only some of the keys. Upgrade to memcached 1.6.9 or later, or look a key up by its exact name.';
export const flushForbidden =
  'This server was started with -F, which forbids flushing. Restart it without -F, or delete the keys instead.';
export const watchForbidden = lacking(
  'This server was started with -W, which forbids watching its traffic. Restart it without -W.',
);

/** `watch` came in 1.4.26, but until its lines named a connection, ours and the application's looked alike. */
const watchTooOld = lacking(
  'This server does not tell which client sent a command. Upgrade to memcached 1.5.17 or later.',
);
const connectionsTooOld = lacking('This server has no "stats conns" command. Upgrade memcached.');

export const statsRefused = (group: string) =>
  lacking(`This server refuses "stats ${group}". If it is a proxy, add the servers behind it instead.`);

const neverInMemcached = {
  memory: lacking('memcached accounts for its memory by slab class. See the slabs instead.'),
  databases: lacking('memcached has no databases. All of its keys are in one list.'),
};

function proxyCapabilities({ kind }: Identity): Capabilities {
  const behind = (what: string) =>
    lacking(`This is ${kind}, which ${what}. List the memcached servers behind it as a cluster instead.`);
  // mcrouter, where it allows a flush at all, sends it to every pool in its configuration.
  const flush = behind(kind === 'twemproxy' ? 'passes no flush on' : 'could pass a flush on to servers not shown here');
  return {
    ...neverInMemcached,
    stats: kind === 'twemproxy' ? behind('answers no "stats"') : available,
    keys: behind('holds no keys to list'),
    slabs: behind('has no slabs'),
    connections: kind === 'memcached proxy' ? available : behind('does not list its clients'),
    traffic: behind('does not report the keys that pass through it'),
    flush,
    delayedFlush: flush,
  };
}

function restrictedCapabilities(): Capabilities {
  const withheld = (what: string, remedy: string) =>
    lacking(`This server answers only plain "stats", as ElastiCache Serverless does, and offers no ${what}. ${remedy}`);
  return {
    ...neverInMemcached,
    stats: available,
    keys: withheld('list of keys', 'Look a key up by its exact name.'),
    slabs: withheld('slabs', "See the provider's own figures for memory."),
    connections: withheld('list of clients', "See the provider's own figures for connections."),
    traffic: withheld('"watch" command', 'Record traffic in the application instead.'),
    flush: available,
    delayedFlush: withheld('delayed flush', 'Flush without a delay.'),
  };
}

/** Whether a dump can be asked for at all. Asking mcrouter would cost the connection. */
export const knowsDump = (identity: Identity): boolean =>
  identity.kind === 'memcached' && !predates(identity, '1.4.31');

/** What the version and the settings do not rule out counts as available, until the server refuses it. */
export function capabilitiesOf(
  settings: Stats,
  identity: Identity = { kind: 'memcached', version: null },
): Capabilities {
  if (isProxy(identity)) return proxyCapabilities(identity);
  if (identity.kind === 'restricted') return restrictedCapabilities();
  const flush = settings.flush_enabled === 'no' ? lacking(flushForbidden) : available;
  let keys: Capability = available;
  if (settings.lru_crawler === 'no') keys = lacking(crawlerOff);
  if (settings.dump_enabled === 'no') keys = lacking(listingForbidden);
  if (!knowsDump(identity)) keys = lacking(listingTooOld);
  return {
    ...neverInMemcached,
    stats: available,
    keys,
    slabs: available,
    connections: predates(identity, '1.4.18') ? connectionsTooOld : available,
    traffic: predates(identity, '1.5.17') ? watchTooOld : available,
    flush,
    delayedFlush: flush,
  };
}

export function statsGroupsOf(identity: Identity): readonly StatsGroup[] {
  if (identity.kind === 'memcached proxy') return ['general', 'settings'];
  if (identity.kind !== 'memcached') return ['general'];
  // Old servers answer `stats sizes` by walking every item with the cache locked.
  return StatsGroup.options.filter((group) => group !== 'sizes' || !predates(identity, '1.4.27'));
}
