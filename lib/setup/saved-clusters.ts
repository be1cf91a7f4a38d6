import { join } from 'node:path';
import type { ClusterSettings } from '@/lib/config/cluster-settings';
import type { ClusterDraft, ClusterEntry } from '@/lib/model/cluster-draft';
import type { Trial, TriedNode } from '@/lib/model/trial';
import { tryCluster } from '@/lib/monitor/trial';
import { SavedList } from '@/lib/store/saved-list';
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
const UsableDraft = SettledDraft.refine(isUsable);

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
  private readonly saved: SavedList<SettledDraft>;

  constructor(
    dataDir: string,
    private readonly fixed: () => ClusterSettings[],
    onChange: () => void,
  ) {
    const path = join(dataDir, 'clusters.json');
    this.saved = new SavedList({ noun: 'cluster', path, version: FORMAT_VERSION, item: UsableDraft, fixed, onChange });
  }

  get problem(): string | null {
    return this.saved.problem;
  }

  /** What to watch. */
  all(): ClusterSettings[] {
    return [...this.fixed(), ...this.saved.inUse().map(settingsOf)];
  }

  entries(): ClusterEntry[] {
    return [
      ...this.fixed().map((cluster) => entryOf(cluster, 'fixed')),
      ...this.saved.items.map((draft) => entryOf(settingsOf(draft), this.saved.originOf(draft.id))),
    ];
  }

  private async settle(given: ClusterDraft, editing?: string): Promise<SettledDraft> {
    const draft = withPlainAddress(given);
    const engine = draft.engine ?? (await detectEngine(draft));
    return withStoredSecrets({ ...draft, engine }, editing === undefined ? undefined : this.saved.existing(editing));
  }

  async try(draft: ClusterDraft, editing?: string): Promise<Trial> {
    const trial = await tryCluster(settingsOf({ ...(await this.settle(draft, editing)), id: 'trial' }));
    return { ...trial, nodes: trial.nodes.map(withoutPeerText) };
  }

  /** Adds a cluster, or replaces the one that `editing` names. */
  async save(given: ClusterDraft, editing?: string): Promise<ClusterEntry> {
    const draft = await this.settle(given, editing);
    const entry = entryOf(settingsOf(draft), 'saved');
    if (draft.id !== editing) this.saved.requireFree(draft.id);
    if (editing === undefined) this.saved.add(draft);
    else this.saved.replace(editing, draft);
    return entry;
  }

  remove(id: string): void {
    this.saved.remove(id);
  }
}
