import { addressOf, type Endpoint } from '@/lib/engines/endpoint';
import type { EngineName } from '@/lib/model/cluster';
import { Fault } from '@/lib/model/fault';
import { parseServerAddress } from './server-address';
import { type Implied, splitAddress } from './server-parameters';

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
        const { place, implied: own } = splitAddress(address);
        const server = parseServerAddress(place, engine);
        servers.set(addressOf(server), server);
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
