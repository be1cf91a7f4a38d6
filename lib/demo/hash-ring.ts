import { createHash } from 'node:crypto';

const md5 = (text: string) => createHash('md5').update(text).digest();

/** Places keys as libketama does: 160 points a server, four from each digest. Gives the index of a key's server. */
export function hashRing(addresses: string[]): (key: string) => number {
  const points = addresses
    .flatMap((address, server) =>
      Array.from({ length: 40 }, (_, index) => md5(`${address}-${index}`)).flatMap((digest) =>
        [0, 4, 8, 12].map((offset) => ({ at: digest.readUInt32LE(offset), server })),
      ),
    )
    .sort((a, b) => a.at - b.at);
  return (key) => {
    const hash = md5(key).readUInt32LE(0);
    return (points.find(({ at }) => at >= hash) ?? points[0])?.server ?? 0;
  };
}
