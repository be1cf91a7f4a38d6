import { join } from 'node:path';
import { z } from 'zod';
import type { ClusterSettings } from '@/lib/config/cluster-settings';
import type { ClusterDraft, ClusterEntry } from '@/lib/model/cluster-draft';
import { Fault } from '@/lib/model/fault';
import type { Trial, TriedNode } from '@/lib/model/trial';
import { tryCluster } from '@/lib/monitor/trial';
import { PrivateFile } from '@/lib/store/private-file';
import { detectEngine } from './detect-engine';
import { entryOf, SettledDraft, settingsOf, withPlainAddress, withStoredSecrets } from './drafts';

const FORMAT_VERSION = 1;

const isUsable = (draft: SettledDraft) => {
  try {
    return Boolean(settingsOf(draft));
  } catch {
    return false;
  }
};
const Content = z.object({ clusters: z.array(SettledDraft.refine(isUsable)) });

/** A test may be aimed at any service, so what that service said is not passed on. */
function withoutPeerText({ error, version, ...node }: TriedNode): TriedNode {
  const quoting = error && ['bad-reply', 'rejected', 'busy', 'internal'].includes(error.code);
  return {
    ...node,
    version: version && /^[\w.+-]{1,32}$/.test(version) ? version : null,
    error: quoting ? { ...error, message: `${node.address} answered, but not as a working cache does.` } : error,
  };
}

/** The clusters that were added in the browser, beside the fixed ones from the settings. */
export class SavedClusters {
  private readonly file: PrivateFile<z.infer<typeof Content>>;

  constructor(
    dataDir: string,
    private readonly fixed: () => ClusterSettings[],
    private readonly onChange: () => void,
  ) {
    this.file = new PrivateFile(join(dataDir, 'clusters.json'), FORMAT_VERSION, Content, { clusters: [] });
  }

  get problem(): string | null {
    return this.file.problem;
  }

  private isFixed = (id: string) => this.fixed().some((cluster) => cluster.id === id);
  private stored = (id: string) => this.file.content.clusters.find((cluster) => cluster.id === id);

  /** What to watch. A fixed cluster beats a saved one with its id. */
  all(): ClusterSettings[] {
    return [...this.fixed(), ...this.file.content.clusters.filter(({ id }) => !this.isFixed(id)).map(settingsOf)];
  }

  entries(): ClusterEntry[] {
    return [
      ...this.fixed().map((cluster) => entryOf(cluster, 'fixed')),
      ...this.file.content.clusters.map((draft) =>
        entryOf(settingsOf(draft), this.isFixed(draft.id) ? 'shadowed' : 'saved'),
      ),
    ];
  }

  private async settle(given: ClusterDraft, editing?: string): Promise<SettledDraft> {
    const draft = withPlainAddress(given);
    const engine = draft.engine ?? (await detectEngine(draft));
    return withStoredSecrets({ ...draft, engine }, editing === undefined ? undefined : this.existing(editing));
  }

  private existing(id: string): SettledDraft {
    const stored = this.stored(id);
    if (stored) return stored;
    if (this.isFixed(id)) throw new Fault('conflict', `Cluster ${id} is fixed by the settings. Change it there.`);
    throw new Fault('not-found', `There is no saved cluster "${id}".`);
  }

  async try(draft: ClusterDraft, editing?: string): Promise<Trial> {
    const trial = await tryCluster(settingsOf({ ...(await this.settle(draft, editing)), id: 'trial' }));
    return { ...trial, nodes: trial.nodes.map(withoutPeerText) };
  }

  /** Adds a cluster, or replaces the one that `editing` names. */
  async save(given: ClusterDraft, editing?: string): Promise<ClusterEntry> {
    const draft = await this.settle(given, editing);
    const entry = entryOf(settingsOf(draft), 'saved');
    if (draft.id !== editing && (this.isFixed(draft.id) || this.stored(draft.id))) {
      throw new Fault('conflict', `There is already a cluster named ${draft.id}. Choose another name.`);
    }
    const { clusters } = this.file.content;
    this.write(
      editing === undefined ? [...clusters, draft] : clusters.map((old) => (old.id === editing ? draft : old)),
    );
    return entry;
  }

  remove(id: string): void {
    const gone = this.existing(id);
    this.write(this.file.content.clusters.filter((cluster) => cluster !== gone));
  }

  private write(clusters: SettledDraft[]): void {
    this.file.write({ clusters });
    this.onChange();
  }
}
