import type { EngineName } from '@/lib/model/cluster';
import { Fault } from '@/lib/model/fault';
import type { MovesQuery } from '@/lib/model/routing';
import { type Homes, routeSlot } from './homes';
import { hashedNameOf } from './pool';
import { routerOf } from './schemes';

/** How many keys the application would look for elsewhere after a change to its list. It only hashes. */
export async function countMoves(homes: Homes, { add, weight, remove }: MovesQuery, engine: EngineName) {
  const { pool, scheme } = homes;
  if (add === undefined && remove === undefined)
    throw new Fault('bad-request', 'Name a server as add, a node as remove, or both.');
  if (remove !== undefined && !pool.some(({ node }) => node === remove)) {
    throw new Fault('not-found', `The application's list has no node "${remove}".`);
  }
  if (add !== undefined && !/^(?:[\w.-]+|[\w.:[\]-]+:\d{1,5}|\/[^\s,]+)$/.test(add)) {
    throw new Fault('bad-request', 'Write the server to add as host, host:port or /path.');
  }
  const added = add === undefined ? [] : [{ node: null, name: hashedNameOf(add, engine), weight }];
  const servers = [...pool, ...added].map((server) => ({ ...server, before: 0, after: 0 }));
  const remaining = servers.filter(({ node }) => node !== remove);
  if (remaining.length === 0) throw new Fault('bad-request', 'That would leave no server.');
  if (new Set(remaining.map(({ name }) => name)).size < remaining.length) {
    throw new Fault('bad-request', `${add} is in the list already.`);
  }

  const router = routerOf(scheme, remaining);
  let [checked, moved] = [0, 0];
  await homes.visit((segment, slot, _row, home, placed) => {
    const from = servers[home];
    const to = placed && remaining[routeSlot(router, segment, slot)];
    if (!from || !to) return;
    checked++;
    from.before++;
    to.after++;
    if (from !== to) moved++;
  });
  return {
    scheme,
    checked,
    moved,
    ratio: checked > 0 ? moved / checked : null,
    servers: servers.map(({ node, name, before, after }) => ({ node, name, before, after })),
  };
}
