import { BlockList, isIP } from 'node:net';
import type { ProxySettings } from '@/lib/config/auth-settings';
import { type Actor, Role } from '@/lib/model/access';
import { Fault } from '@/lib/model/fault';

/** What is known of a request's sender. `peer` is the socket's address; all else is their own claim. */
export interface Caller {
  peer: string;
  header(name: string): string | null;
}

const plain = (address: string) => address.trim().replace(/^::ffff:(?=\d+\.)/i, '');
const familyOf = (address: string) => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

export function isTrusted(proxy: ProxySettings | undefined, given: string): boolean {
  const address = plain(given);
  if (!proxy || !isIP(address)) return false;
  const list = new BlockList();
  for (const [network = '', bits] of proxy.trusted.map((each) => each.split('/'))) {
    if (bits === undefined) list.addAddress(network, familyOf(network));
    else list.addSubnet(network, Number(bits), familyOf(network));
  }
  return list.check(address, familyOf(address));
}

/** The nearest address that is not a trusted proxy's. Anything further along X-Forwarded-For is the client's to invent. */
export function clientAddressOf(proxy: ProxySettings | undefined, { peer, header }: Caller): string {
  let address = plain(peer);
  for (const hop of header('x-forwarded-for')?.split(',').map(plain).reverse() ?? []) {
    if (!isTrusted(proxy, address) || !isIP(hop)) break;
    address = hop;
  }
  return address;
}

/** Who a trusted proxy says this is. Of their groups, those with the highest role count, so two never add up to more. */
export function proxiedActor(proxy: ProxySettings | undefined, { peer, header }: Caller): Actor | null {
  const name = proxy?.userHeader && isTrusted(proxy, peer) && header(proxy.userHeader)?.trim().slice(0, 128);
  if (!name) return null;
  const theirs = (header(proxy.groupsHeader) ?? '').split(/[,|]/).map((group) => group.trim());
  const grants = proxy.groups.filter((group) => theirs.includes(group.name));
  const role = Role.options.findLast((each) => grants.some((grant) => grant.role === each)) ?? proxy.defaultRole;
  if (!role) throw new Fault('forbidden', `${name} is in no group that has a role in Cachescope. Ask an admin.`);
  const best = grants.filter((grant) => grant.role === role);
  const limited = best.length > 0 && best.every(({ clusters }) => clusters);
  return { name, role, clusters: limited ? best.flatMap(({ clusters }) => clusters ?? []) : null };
}
