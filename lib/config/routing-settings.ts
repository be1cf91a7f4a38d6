import { addressOf, type Endpoint, nodeIdOf } from '@/lib/engines/endpoint';
import type { EngineName } from '@/lib/model/cluster';
import { isFault, problemOf } from '@/lib/model/fault';
import { type Routing, routedServersOf, Weight } from '@/lib/model/routing';
import { parseServerAddress } from './server-address';
import { parseServerList } from './server-list';

const addressesOf = (entry: string) => entry.split(/[,\n]/).map((address) => address.trim());

/** From `?weight=2` or `host:port:2`. PHP writes 0 for "no weight". */
function writtenWeightOf(address: string): number | undefined {
  const [, place = '', query] = /^([^?]*)(?:\?(.*))?$/s.exec(address) ?? [];
  const written = new URLSearchParams(query).get('weight') ?? /:\d+:(\d+)\/?$/.exec(place)?.[1];
  return written === undefined || written === '0' ? undefined : Number(written);
}

export const weightOf = (address: string) => Weight.safeParse(writtenWeightOf(address)).data;

/** The weights in a server list, by address; nothing if it has none. */
export function weightsOf(entries: string[], engine: EngineName): Record<string, number> | undefined {
  const weights = entries.flatMap(addressesOf).flatMap((address) => {
    // What is wrong with an address is reported where the whole list is read.
    const [server] = parseServerList([address], engine, () => {}).servers;
    const weight = weightOf(address);
    return server && weight ? [[addressOf(server), weight] as const] : [];
  });
  return weights.length > 0 ? Object.fromEntries(weights) : undefined;
}

interface Written {
  engine: EngineName;
  servers: string | string[];
  sentinel?: object;
  routing?: Routing;
}

export function routingProblems({ engine, servers, sentinel, routing }: Written, endpoints: Endpoint[]) {
  const problems: { path: PropertyKey[]; message: string }[] = [];
  if (!routing) return problems;
  if (sentinel)
    problems.push({
      path: ['routing'],
      message: 'Behind Sentinel one primary holds every key, so routing does not apply',
    });
  for (const [at, entry] of [servers].flat().entries()) {
    for (const address of addressesOf(entry)) {
      const issue = Weight.optional().safeParse(writtenWeightOf(address)).error?.issues[0];
      if (issue) problems.push({ path: ['servers', at], message: issue.message });
    }
  }
  const [known, seen, names] = [endpoints.map(nodeIdOf), new Set<string>(), new Set<string>()];
  for (const [at, { address, name }] of (routedServersOf(routing) ?? []).entries()) {
    const refuse = (message: string, field = 'address') =>
      problems.push({ path: ['routing', 'servers', at, field], message });
    if (name && names.has(name)) refuse('Two servers cannot have one name', 'name');
    if (name) names.add(name);
    try {
      const node = nodeIdOf(parseServerAddress(address, engine));
      if (address.includes('?') || writtenWeightOf(address)) refuse('Give the address alone, and the weight as weight');
      else if (seen.has(node)) refuse('This server is listed twice');
      // A lone server may be a configuration endpoint, whose nodes are found later.
      else if (known.length > 1 && !known.includes(node))
        refuse("Must be one of the cluster's servers; the application's name for it goes under name");
      seen.add(node);
    } catch (error) {
      if (!isFault(error)) throw error;
      refuse(problemOf(error).message);
    }
  }
  return problems;
}
