import type { CacheNode } from '@/lib/engines/cache-node';
import { pacer } from '@/lib/jobs/pacer';
import { isFault } from '@/lib/model/fault';
import type { Owner } from '@/lib/model/frameworks';
import { allows, type Framework, type KeyLayoutName } from '@/lib/model/key-layout';
import { clippedNameOf } from '@/lib/model/key-name';
import type { StoredForms, StoredFormsQuery } from '@/lib/model/stored-forms';
import type { WatchedCluster } from '@/lib/monitor/watched-cluster';
import { likelyOwnersOf, type NameParts, namePartsOf, partsUnder } from '@/lib/naming/frameworks/name-parts';
import { STOCK_OWNERS, storedFormsOf } from '@/lib/naming/frameworks/stored-forms';
import { HEAD_BYTES } from '../frameworks/detect';
import { type NameSample, sampleNames } from '../scanning/sample-names';
import { databaseOf, requireDatabase } from '../targeting/targets';

const MAX_FORMS = 250;
/** A prefix that others write too is tried only if it is common. */
const LIKELY = { fewestKeys: 2, most: 30 };
/** Their applications name an item within a bin, a group or a cache. */
const GROUPING: Framework[] = ['drupal', 'wordpress', 'spring'];

function stemsOf({ framework, prefix, group }: NameParts): Owner[] {
  if (!group || !GROUPING.includes(framework)) return [{ framework, prefix }];
  // WordPress may put a flush number between the site's prefix and the group.
  const beforeGroup = framework === 'wordpress' ? group.prefix.slice(0, -`${group.name}:`.length) : prefix;
  return [beforeGroup, group.prefix].map((each) => ({ framework, prefix: each }));
}

/** What the sampled applications put before their names, the surest and commonest first. */
async function stemsIn(samples: NameSample[], setting: KeyLayoutName | undefined): Promise<Owner[]> {
  const seen = new Map<string, Owner & { keys: number; certain: boolean }>();
  const pause = pacer();
  for (const [at, { name }] of samples.flatMap(({ names }) => names).entries()) {
    if (at % 500 === 0) await pause();
    const head = name.slice(0, HEAD_BYTES);
    const proven = namePartsOf(head, setting);
    const readings = proven ? [proven] : setting ? [] : likelyOwnersOf(head).map((owner) => partsUnder(owner, head));
    for (const stem of readings.flatMap(stemsOf)) {
      const id = `${stem.framework} ${stem.prefix}`;
      const { keys = 0, certain = false } = seen.get(id) ?? {};
      seen.set(id, { ...stem, keys: keys + 1, certain: certain || proven !== null });
    }
  }
  const stems = [...seen.values()].sort((a, b) => b.keys - a.keys);
  return [
    ...STOCK_OWNERS.filter(({ framework }) => allows(setting, framework)),
    ...stems.filter(({ certain }) => certain),
    ...stems.filter(({ certain, keys }) => !certain && keys >= LIKELY.fewestKeys).slice(0, LIKELY.most),
  ];
}

/** One name that the protocol cannot address refuses its whole batch, unsent, and cannot be a key there. */
async function heldBy(cache: CacheNode, keys: Buffer[], db: number): Promise<Buffer[]> {
  try {
    const facts = await cache.describeKeys(keys, { db, facts: ['type'] });
    return keys.filter((_, at) => facts[at]?.type);
  } catch (error) {
    if (!isFault(error, 'bad-request')) throw error;
    if (keys.length <= 1) return [];
    const halves = [keys.slice(0, keys.length >> 1), keys.slice(keys.length >> 1)];
    return (await Promise.all(halves.map((half) => heldBy(cache, half, db)))).flat();
  }
}

/** The keys that the layouts in use make of an application's name. It only finds them: a change needs the key's id. */
export async function findStoredForms(cluster: WatchedCluster, query: StoredFormsQuery): Promise<StoredForms> {
  requireDatabase(cluster, query.db);
  const { keyLayout } = cluster.settings;
  if (keyLayout === 'plain') return { found: [], tried: 0, problem: null };
  const [name, db] = [Buffer.from(query.name), databaseOf(cluster, query.db)];
  const samples = await Promise.all(cluster.primaries.map((node) => sampleNames(cluster, node, db)));
  const forms = new Map<string, Framework>();
  for (const stem of await stemsIn(samples, keyLayout)) {
    for (const form of storedFormsOf(name, stem)) if (!forms.has(form)) forms.set(form, stem.framework);
  }
  forms.delete(name.toString('latin1'));
  const tried = [...forms]
    .slice(0, MAX_FORMS)
    .map(([form, framework]) => ({ key: Buffer.from(form, 'latin1'), framework }));

  const problems = samples.flatMap(({ problem }) => problem ?? []);
  if (forms.size > MAX_FORMS) problems.push(`Only ${MAX_FORMS} of ${forms.size} forms were tried.`);
  const answers = cluster.primaries.map((node) => {
    const keys = tried.map(({ key }) => key).filter((key) => cluster.holdersOf(key).includes(node));
    return heldBy(node.cache, keys, db).catch((error: unknown) => {
      if (!isFault(error)) throw error;
      problems.unshift(error.message);
      return [];
    });
  });
  const held = new Set((await Promise.all(answers)).flat());
  const found = tried
    .filter(({ key }) => held.has(key))
    .map(({ key, framework }) => ({ id: key.toString('base64url'), name: clippedNameOf(key), framework }));
  return { found, tried: tried.length, problem: problems[0] ?? null };
}
