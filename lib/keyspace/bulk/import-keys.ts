import type { Jobs } from '@/lib/jobs/jobs';
import { Fault } from '@/lib/model/fault';
import type { Job } from '@/lib/model/job';
import { type ImportQuery, type ImportResult, MAX_IMPORT_BYTES, MAX_IMPORT_LINE_BYTES } from '@/lib/model/transfer';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import { databaseOf, requireConfirmation, requireDatabase } from '../targeting/targets';
import { parseHeader } from './export-format';
import { ImportRun } from './import-run';
import { textLines } from './text-lines';
import { receiveUpload } from './upload';

function requireSameDatabase(exported: number | undefined, target: number): void {
  if (exported === undefined || exported === target) return;
  throw new Fault(
    'bad-request',
    `This file was exported from database ${exported}, but would go to database ${target}. Nothing was changed. Name the database (db) to import into: ${exported} to put the keys back, or any other.`,
  );
}

/** Receives the whole file and checks its header before the job starts, so an upload that breaks off changes nothing. */
export async function importKeys(
  cluster: WatchedCluster,
  jobs: Jobs,
  query: ImportQuery,
  { request, folder }: { request: Request; folder: string },
): Promise<Job> {
  const dryRun = query.dryRun === 'true';
  if (!dryRun) requireConfirmation(cluster, query.confirm);
  requireDatabase(cluster, query.db);
  const chosen = query.node ? cluster.node(query.node) : undefined;
  const upload = await receiveUpload(request, folder, MAX_IMPORT_BYTES);
  try {
    let progress = { done: 0 };
    const chunks = upload.chunks((bytes) => {
      progress.done = bytes;
    });
    const lines = textLines(chunks, MAX_IMPORT_LINE_BYTES);
    const first = await lines.next();
    if (first.done) throw new Fault('bad-request', 'The file is empty.');
    const header = parseHeader('text' in first.value ? first.value.text : '');
    // A database's number means nothing to another engine.
    const isForeign = header.engine !== undefined && header.engine !== cluster.settings.engine;
    const db = isForeign ? undefined : (header.db ?? undefined);
    if (query.db === undefined) requireSameDatabase(db, databaseOf(cluster, undefined));
    const previewed = dryRun ? 0 : null;
    const result: ImportResult = {
      source: { cluster: header.cluster, engine: header.engine, db },
      new: previewed,
      existing: previewed,
      written: 0,
      skipped: 0,
      expired: 0,
      bad: 0,
      unplaced: 0,
      moved: 0,
      badLines: [],
      incomplete: null,
    };
    return jobs.start({
      kind: dryRun ? 'import-preview' : 'import',
      cluster: cluster.id,
      needs: 'inspector',
      result: () => structuredClone(result),
      run: (job) => {
        progress = Object.assign(job.progress, progress, { total: upload.bytes });
        return new ImportRun(cluster, query, job, result).run(lines, chosen).finally(upload.close);
      },
    });
  } catch (error) {
    await upload.close();
    throw error;
  }
}
