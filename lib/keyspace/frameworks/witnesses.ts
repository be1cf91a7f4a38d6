import { isFault } from '@/lib/model/fault';
import type { Framework } from '@/lib/model/key-layout';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import type { WatchedNode } from '@/lib/monitor/watched-node';
import type { KeyIndex } from '../index/key-index';
import { followRedirects } from '../targeting/follow-redirects';
import { type Census, countApplications } from './count-applications';
import { type Detection, longestFirst, type Suspect } from './detect';

export const START_BYTES = 32;

/** `serialize` and igbinary. */
const PHP = ['a:\\d+:\\{', '[OCEs]:\\d+:"', '[bid]:[-\\d.]+;$', '\\0\\0\\0\\x02'].join('|');
const startingWith = (starts: string) => new RegExp(`^(?:${starts})`);

/** How the values of each framework start: as PHP's, as pickles, or as Java's and Jackson's. */
const serializations: Partial<Record<Framework, RegExp>> = {
  laravel: startingWith(PHP),
  wordpress: startingWith(PHP),
  symfony: startingWith(`${PHP}|\\x9d[^]{8}_`),
  django: startingWith('\\x80[\\x02-\\x05]'),
  spring: startingWith('\\xac\\xed\\0\\x05|\\{"@class"|\\["java\\.'),
};

export const readStart = (cluster: WatchedCluster, node: WatchedNode, key: Buffer, db: number | undefined) =>
  followRedirects(cluster, node, ({ cache }) => cache.readValue(key, { db, maxBytes: START_BYTES }));

/** Counts the applications that names prove, and the suspects that have a value in their framework's serialization. */
export async function takeCensus(
  cluster: WatchedCluster,
  { index, db }: { index: KeyIndex; db: number },
  { layouts, suspects }: Detection,
): Promise<Census> {
  const failures = new Map<string, string>();

  async function confirm({ witnesses, ...owner }: Suspect) {
    for (const { id, node } of witnesses) {
      if (failures.has(node)) continue;
      try {
        const { result } = await readStart(cluster, cluster.node(node), Buffer.from(id, 'base64url'), db);
        if (result && serializations[owner.framework]?.test(result.data.toString('latin1', 0, START_BYTES)))
          return owner;
      } catch (error) {
        if (!isFault(error)) throw error;
        failures.set(
          node,
          `Some applications may be missing, as values on ${node} could not be read. ${error.message}`,
        );
      }
    }
    return [];
  }

  const owners = [...layouts.owners, ...(await Promise.all(suspects.map(confirm))).flat()].sort(longestFirst);
  const detected = [...new Set([...layouts.detected, ...owners.map(({ framework }) => framework)])];
  const census = await countApplications(index, { ...layouts, detected, owners });
  return { ...census, gaps: [...census.gaps, ...failures.values()] };
}
