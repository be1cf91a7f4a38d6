import { withMemcachedClient, withRedisClient } from '@/e2e/support/caches';
import { Jobs } from '@/lib/jobs/jobs';
import { deleteMatch } from '@/lib/keyspace/bulk/delete-match';
import { exportKeys } from '@/lib/keyspace/bulk/export-keys';
import { importKeys } from '@/lib/keyspace/bulk/import-keys';
import { ImportQuery } from '@/lib/model/transfer';
import { discovered, stoppedAfterTest } from '@/lib/monitor/testing/watch';
import { startMemcached, startRedis } from '@/lib/servers/local-server';
import { Scans } from '../../scanning/scans';

export const memcached = (args = []) => stoppedAfterTest(startMemcached(args).then(withMemcachedClient));
export const redis = () => stoppedAfterTest(startRedis().then(withRedisClient));

/** What the routes do with many keys, on a cluster of these servers. */
export async function bulkWork(engine, servers, settings = {}) {
  const cluster = await discovered(servers, { engine, ...settings });
  const jobs = new Jobs(() => {});
  const scans = new Scans(jobs, () => 2 ** 31);
  const confirm = cluster.id;
  const startDeletion = (match, more = {}, budgetBytes = undefined) =>
    jobs.start(deleteMatch(cluster, scans, { match, confirm, ...more }, budgetBytes));
  const startExport = (query = {}) => exportKeys(cluster, jobs, query, new AbortController().signal);
  return {
    cluster,
    jobs,
    scans,
    startDeletion,
    startExport,
    delete: async (match, more = {}, budgetBytes = undefined) => jobs.ended(startDeletion(match, more, budgetBytes).id),
    async export(query = {}) {
      let text = '';
      for await (const part of await startExport(query)) text += part;
      return text;
    },
    async import(body, query = {}) {
      const upload = { request: new Request('http://localhost', { method: 'POST', body }), folder: servers[0].dir };
      return jobs.ended((await importKeys(cluster, jobs, ImportQuery.parse({ confirm, ...query }), upload)).id);
    },
  };
}
