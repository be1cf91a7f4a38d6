import { type CommandList, commandsFor } from '@/lib/engines/node-tools';

const STORE = 'key flags exptime bytes value';

export const memcachedCommands: CommandList = {
  allowed: [
    ...commandsFor('viewer', [
      ['stats', '', 'The general counters'],
      ['stats settings', '', 'The settings in force'],
      ['stats items', '', 'Items, ages and evictions by slab class'],
      ['stats slabs', '', 'Pages and chunks by slab class'],
      ['stats sizes', '', 'Items by size, if the server tracks that'],
      ['version', '', "The server's version"],
    ]),
    ...commandsFor('inspector', [
      ['get', 'key', 'Read a value. This marks it as used'],
      ['gets', 'key', 'Read a value and its CAS number'],
      ['me', 'key', "An item's expiry, idle time, class and size, without touching it"],
    ]),
    ...commandsFor('operator', [
      ['set', STORE, 'Store a value, given on the same line. An exptime of 0 is never'],
      ['add', STORE, 'Store a value unless the key exists'],
      ['replace', STORE, 'Store a value only if the key exists'],
      ['append', STORE, 'Add to the end of a value'],
      ['prepend', STORE, 'Add to the start of a value'],
      ['incr', 'key amount', 'Add to a number'],
      ['decr', 'key amount', 'Subtract from a number, down to 0'],
      ['touch', 'key exptime', 'Set a new expiry. 0 is never'],
      ['delete', 'key', 'Delete a key'],
    ]),
  ],
  refused: [
    { names: 'flush_all', why: 'empties the server. Use Flush, which asks first.' },
    { names: 'shutdown', why: 'stops the server. Use its service manager.' },
    { names: 'watch', why: 'takes the connection over and never ends. Use the Traffic tab.' },
    {
      names: 'lru_crawler metadump,lru_crawler mgdump,metadump,stats cachedump',
      why: 'lists keys in bulk, and can stall the server. Use the Keys tab.',
    },
    { names: 'stats reset', why: 'zeroes the counters. Use Reset statistics, which asks first.' },
    { names: 'stats conns', why: 'has a reply without bounds. Use the Connections tab.' },
    { names: 'stats detail', why: 'slows every request down. Use the Traffic tab.' },
    { names: 'slabs', why: 'reconfigures the server. Use Move slab pages or Automove, which ask first.' },
    { names: 'cache_memlimit', why: 'reconfigures the server. Use Memory limit, which asks first.' },
    {
      names: 'lru,lru_crawler,verbosity,extstore,refresh_certs,misbehave,debugtime',
      why: "reconfigures the server. Change the server's flags instead.",
    },
    { names: 'mg', why: "can take the application's right to recache an item. Use get or me." },
    { names: 'gat,gats', why: 'changes the expiry as it reads. Use get, then touch.' },
    { names: 'ms,md,ma,mn,cas', why: 'has options that the console cannot check. Use set, delete or incr.' },
    { names: 'quit', why: 'closes a connection that others share. Just leave the page.' },
  ],
};
