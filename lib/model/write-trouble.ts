/** Why a server refuses writes, to follow "refuses 3 writes/s", and what ends it. */
export const refusalCauses = {
  memory: {
    why: 'for lack of memory',
    remedy: 'Raise the memory limit, store less, or let it evict.',
  },
  disk: {
    why: 'because it cannot save to disk (MISCONF)',
    remedy: "Give its data folder room and the right to write. The server's log has the error.",
  },
  replicas: {
    why: 'because too few replicas are in step with it (NOREPLICAS)',
    remedy: 'Bring its replicas back, or lower min-replicas-to-write.',
  },
  readOnly: {
    why: 'because it is a read-only replica (READONLY)',
    remedy: 'Point the application at the primary, which may have changed in a failover.',
  },
  clusterDown: {
    why: 'because the cluster is down (CLUSTERDOWN)',
    remedy: 'Bring back or replace the nodes whose slots are unserved.',
  },
  tooLarge: {
    why: 'because the items are larger than -I allows',
    remedy: 'Compress or split them, or raise -I.',
  },
};
export type RefusalCause = keyof typeof refusalCauses;

const list = new Intl.ListFormat('en-US');

export const whyRefused = (causes: RefusalCause[]): string =>
  list.format(causes.map((cause) => refusalCauses[cause].why));

export const remediesFor = (causes: RefusalCause[]): string =>
  causes.map((cause) => refusalCauses[cause].remedy).join(' ');

const saves = {
  snapshot: 'snapshot',
  append: 'write to the append-only file',
  rewrite: 'rewrite of the append-only file',
};
export type Save = keyof typeof saves;

export const describeFailedSaves = (failed: Save[]): string =>
  `Its last ${list.format(failed.map((save) => saves[save])) || 'save'} failed.`;
