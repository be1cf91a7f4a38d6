import { createHash } from 'node:crypto';
import { Fault } from '@/lib/model/fault';
import type { RoutingScheme } from '@/lib/model/routing';
import {
  crc32,
  type Hash,
  hashText,
  isAscii,
  md5Prefix,
  murmur3,
  oneAtATime,
  stringHashCode,
} from '@/lib/naming/hashes';
import { Ring } from './ring';

/** A server as the application's client knows it. */
export interface HashedServer {
  /** `host:port` */
  name: string;
  weight: number;
}

/** The position in the list of the server for the key `source[start..end)`. */
export type Router = (source: Buffer, start: number, end: number) => number;
type Scheme = (servers: HashedServer[]) => Router;

const POINTS = 160;
const PECL_BUCKETS = 1024;
/** PECL's ring grows with the weights themselves, not with their shares, and is built in one go. */
const PECL_MAX_TOTAL_WEIGHT = 1000;

const times = <Item>(length: number, make: (at: number) => Item) => Array.from({ length }, (_, at) => make(at));
const totalWeightOf = (servers: HashedServer[]) => servers.reduce((sum, { weight }) => sum + weight, 0);
const withoutDefaultPort = (name: string) => name.replace(/:11211$/, '');

const modulo =
  (hash: Hash): Scheme =>
  ({ length }) =>
  (source, start, end) =>
    hash(source, start, end) % length;

function ketamaRing(servers: HashedServer[]): Ring {
  const { fround } = Math;
  const total = totalWeightOf(servers);
  return new Ring(
    servers.map(({ name, weight }) => {
      // libmemcached counts in 32-bit floats, which leaves some equal pools with 39 digests a server and not 40.
      const digests = Math.floor(fround((fround(fround(weight / total) * POINTS) / 4) * servers.length));
      return times(digests, (at) => {
        const digest = createHash('md5')
          .update(`${withoutDefaultPort(name)}-${at}`)
          .digest();
        return times(4, (word) => digest.readUInt32LE(word * 4));
      }).flat();
    }),
  );
}

const libketama: Scheme = (servers) => {
  const ring = ketamaRing(servers);
  return (source, start, end) => ring.atOrAfter(md5Prefix(source, start, end));
};

const consistent: Scheme = (servers) => {
  const pointsOf = ({ name }: HashedServer) =>
    times(100, (at) => hashText(oneAtATime, `${withoutDefaultPort(name)}-${at}`));
  const ring = servers.some(({ weight }) => weight > 1) ? ketamaRing(servers) : new Ring(servers.map(pointsOf));
  return (source, start, end) => ring.atOrAfter(oneAtATime(source, start, end));
};

const peclStandard: Scheme = (servers) => {
  let total = 0;
  const lastSlots = servers.map(({ weight }) => {
    total += weight;
    return [total - 1];
  });
  const slots = new Ring(lastSlots);
  return (source, start, end) => slots.atOrAfter(((crc32(source, start, end) >>> 16) & 0x7fff || 1) % total);
};

const peclConsistent: Scheme = (servers) => {
  if (totalWeightOf(servers) > PECL_MAX_TOTAL_WEIGHT) {
    throw new Fault('unsupported', `For pecl-consistent the weights may add up to ${PECL_MAX_TOTAL_WEIGHT} at most.`);
  }
  const ring = new Ring(
    servers.map(({ name, weight }) => times(POINTS * weight, (at) => hashText(crc32, `${name}-${at}`))),
  );
  const step = Math.floor(0xffffffff / PECL_BUCKETS);
  const buckets = times(PECL_BUCKETS, (bucket) => ring.atOrAfter(bucket * step));
  return (source, start, end) => buckets[crc32(source, start, end) % PECL_BUCKETS] as number;
};

/** pymemcache hashes text, and takes only the low byte of each character. */
const lowBytesOf = (text: string) => Buffer.from(Array.from(text, (char) => (char.codePointAt(0) as number) & 255));

const pymemcache: Scheme = (servers) => {
  // Of equal scores the greatest name wins, so that one is tried first.
  const rivals = servers
    .map(({ name }, at) => ({ name, at, prefix: lowBytesOf(`${name}-`) }))
    .sort((a, b) => (a.name < b.name ? 1 : -1));
  const winnerOf: Router = (source, start, end) => {
    let winner = 0;
    let best = -1;
    for (const { prefix, at } of rivals) {
      const score = murmur3(prefix, source, start, end);
      if (score <= best) continue;
      best = score;
      winner = at;
    }
    return winner;
  };
  return (source, start, end) => {
    if (isAscii(source, start, end)) return winnerOf(source, start, end);
    const key = lowBytesOf(source.toString('utf8', start, end));
    return winnerOf(key, 0, key.length);
  };
};

const dalli: Scheme = (servers) => {
  const total = totalWeightOf(servers);
  const ring = new Ring(
    servers.map(({ name, weight }) =>
      times(Math.floor((POINTS * servers.length * weight) / total), (at) =>
        createHash('sha1').update(`${name}:${at}`).digest().readUInt32BE(0),
      ),
    ),
  );
  return (source, start, end) => ring.atOrBefore(crc32(source, start, end));
};

const schemes: Record<RoutingScheme, Scheme> = {
  modula: modulo(oneAtATime),
  consistent,
  libketama,
  'pecl-standard': peclStandard,
  'pecl-consistent': peclConsistent,
  pymemcache,
  dalli,
  memjs: modulo(stringHashCode),
};

/** These go by a server's position in the list; the others go by its name. */
export const BY_POSITION: readonly RoutingScheme[] = ['modula', 'pecl-standard', 'memjs'];

export const routerOf = (scheme: RoutingScheme, servers: HashedServer[]): Router => schemes[scheme](servers);
