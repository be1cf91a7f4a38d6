import { Jobs } from '@/lib/jobs/jobs';
import type { Job } from '@/lib/model/job';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import { deleteKey, deleteSelection } from '../removal/delete-keys';
import { flushCluster } from '../removal/flush';
import { Scans } from '../scanning/scans';
import { readKey } from '../single-key/read-key';

/** What the routes do with keys, each run to its end. Unlike a route, none looks for nodes first. */
export function keyWork(cluster: WatchedCluster) {
  const jobs = new Jobs(() => {});
  const scans = new Scans(jobs, () => 2 ** 31);
  const confirm = cluster.id;
  return {
    read: (name: string, db?: number) => readKey(cluster, { name, db }),
    deleteOne: (name: string, db?: number) => deleteKey(cluster, scans, { name, db }),
    scan: async (db?: number) => jobs.ended(scans.start(cluster, { db, sizes: true, reuse: false }).id),
    flush: async (db?: number) => jobs.ended(jobs.start(flushCluster(cluster, scans, { confirm, db })).id),
    async delete(names: string[], db?: number) {
      const keys = names.map((name) => ({ id: Buffer.from(name).toString('base64url') }));
      return jobs.ended(jobs.start(deleteSelection(cluster, scans, { keys, confirm, db })).id);
    },
    listed: async ({ id }: Job) => (await scans.snapshot(id).page({ offset: 0, limit: 1000 })).total,
  };
}

export const countsOf = ({ nodes }: Job) => Object.fromEntries(nodes.map(({ id, count }) => [id, count]));
