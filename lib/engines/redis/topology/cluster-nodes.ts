import { SLOTS } from './slot';

/** One line of CLUSTER NODES. */
export interface ClusterNode {
  id: string;
  /** Empty while a node has not learnt its own address. */
  ip: string;
  hostname: string | null;
  port: number;
  flags: string[];
  slots: [first: number, last: number][];
}

/** `ip:port@bus,hostname,more`. An IPv6 address has no brackets, and older servers stop after the port or the bus. */
const ADDRESS = /^\[?([^@,\]]*)\]?:(\d{1,5})(?:@\d+)?(?:,([^,]*).*)?$/;

function slotRangeOf(text: string): ClusterNode['slots'] {
  // A slot in transit, `[12->-id]`, is also listed plainly under its owner.
  const [, first, last = first] = /^(\d+)(?:-(\d+))?$/.exec(text) ?? [];
  return Number(first) <= Number(last) && Number(last) < SLOTS ? [[Number(first), Number(last)]] : [];
}

export function parseClusterNodes(text: string): ClusterNode[] {
  return text.split(/\r?\n/).flatMap((line) => {
    const [id = '', address = '', flags = '', ...rest] = line.trim().split(' ');
    const [, ip, port, hostname] = ADDRESS.exec(address) ?? [];
    if (ip === undefined || Number(port) > 65_535 || rest.length < 5) return [];
    const slots = rest.slice(5).flatMap(slotRangeOf);
    return { id, ip, hostname: hostname || null, port: Number(port), flags: flags.split(','), slots };
  });
}
