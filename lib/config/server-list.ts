import { addressOf, type Endpoint } from '@/lib/engines/endpoint';
import type { EngineName } from '@/lib/model/cluster';
import { Fault } from '@/lib/model/fault';
import { Db } from '@/lib/model/keys';
import { parseServerAddress } from './server-address';

/** What PHP's session.save_path says about a cluster besides where its servers are. */
export interface Implied {
  username?: string;
  password?: string;
  db?: number;
  tls?: true;
}

function impliedBy(address: string): Implied {
  const query = new URLSearchParams(/\?(.*)/s.exec(address)?.[1]);
  const pair = query.getAll('auth[]');
  const database = query.get('database');
  const db = database === null ? undefined : Db.safeParse(Number(database)).data;
  if (database !== null && db === undefined) throw new Fault('bad-settings', 'The database must be a whole number');
  const implied = {
    username: query.get('auth[user]') ?? pair.at(-2),
    password: query.get('auth') ?? query.get('auth[pass]') ?? pair.at(-1),
    db,
    tls: /^(tls|ssl|rediss|memcacheds):\/\//i.test(address) || undefined,
  };
  return Object.fromEntries(Object.entries(implied).filter(([, value]) => value !== undefined));
}

/** Reads entries of one or more servers each, without repeats. `refuse` gets the index of an entry that is wrong. */
export function parseServerList(entries: string[], engine: EngineName, refuse: (at: number, error: unknown) => void) {
  const servers = new Map<string, Endpoint>();
  const implied: Implied = {};
  for (const [at, entry] of entries.entries()) {
    try {
      const addresses = entry
        .split(/[,\n]/)
        .map((address) => address.trim())
        .filter(Boolean);
      if (addresses.length === 0) throw new Fault('bad-settings', 'Name at least one server');
      for (const address of addresses) {
        const server = parseServerAddress(address.replace(/^(tls|ssl|rediss|memcacheds):\/\//i, ''), engine);
        servers.set(addressOf(server), server);
        const own = impliedBy(address);
        const differing = Object.entries(own).find(
          ([name, value]) => (implied[name as keyof Implied] ?? value) !== value,
        );
        if (differing) throw new Fault('bad-settings', `The servers of one cluster must have the same ${differing[0]}`);
        Object.assign(implied, own);
      }
    } catch (error) {
      refuse(at, error);
    }
  }
  return { servers: [...servers.values()], implied };
}
