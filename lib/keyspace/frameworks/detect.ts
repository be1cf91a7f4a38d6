import { groupedPrefixOf } from '@/lib/model/cake-key';
import type { Layouts, Owner } from '@/lib/model/frameworks';
import type { Framework, KeyLayoutName } from '@/lib/model/key-layout';
import type { Key } from '@/lib/model/keys';
import { byCertainty, likelyOwnersOf, type NameParts, namePartsOf } from '@/lib/naming/frameworks/name-parts';
import type { KeyIndex } from '../index/key-index';
import { DELETED, type Segment } from '../index/segment';
import { visitRows } from '../index/visit-rows';

const SAMPLED_KEYS = 10_000;
const MAX_CAKE_PREFIXES = 32;
const MAX_OWNERS = 200;
const MAX_SUSPECTS = 16;
const MAX_WITNESSES = 6;
const LARGEST_WITNESS_BYTES = 64 * 1024;
/** With more numbers than this behind one word, they are ids, as in `user:7:`, and not Django's versions. */
const MAX_VERSIONS = 2;
/** Every layout shows within this many bytes. */
export const HEAD_BYTES = 256;

/** A prefix with a framework's shape and no proof, and some keys whose values can settle it. */
export interface Suspect extends Owner {
  witnesses: Key[];
}

export interface Detection {
  layouts: Layouts;
  suspects: Suspect[];
}

/** The start of a row's name, a character for each byte; null for a deleted row. */
export function headOf({ names, starts, marks }: Segment, slot: number): string | null {
  if ((marks[slot] as number) & DELETED) return null;
  const start = starts[slot] as number;
  return names.toString('latin1', start, Math.min(starts[slot + 1] as number, start + HEAD_BYTES));
}

const idOf = ({ framework, prefix }: Owner) => `${framework} ${prefix}`;

/** The order in which owners are asked for a key. */
export const longestFirst = (a: Owner, b: Owner): number =>
  b.prefix.length - a.prefix.length || byCertainty.indexOf(a.framework) - byCertainty.indexOf(b.framework);

/** Whether one key vouches for all others with its prefix. */
const ownsPrefix = ({ framework, prefix, site }: NameParts) =>
  framework === 'spring' || (prefix !== '' && !site && framework !== 'drupal' && framework !== 'cakephp');

function likeliest(hinted: (Owner & { rows: number[] })[], index: KeyIndex): Suspect[] {
  const stemOf = (owner: Owner) => idOf(owner).replace(/:\d+:$/, '');
  const versions = new Map<string, number>();
  for (const owner of hinted) versions.set(stemOf(owner), (versions.get(stemOf(owner)) ?? 0) + 1);
  const readable = (key: Key) => (key.type ?? 'string') === 'string' && (key.bytes ?? 0) <= LARGEST_WITNESS_BYTES;
  return hinted
    .filter((owner) => (versions.get(stemOf(owner)) ?? 0) <= MAX_VERSIONS)
    .sort((a, b) => b.rows.length - a.rows.length)
    .slice(0, MAX_SUSPECTS)
    .map(({ rows, ...owner }) => {
      const keys = rows.slice(0, 10 * MAX_WITNESSES).flatMap((row) => index.key(row) ?? []);
      return { ...owner, witnesses: keys.filter(readable).slice(0, MAX_WITNESSES) };
    });
}

/** Which frameworks wrote the keys of a scan, by the names alone. Several may share one cache. */
export async function detectLayouts(index: KeyIndex, setting: KeyLayoutName | undefined): Promise<Detection> {
  const detected = new Set<Framework>(setting && setting !== 'plain' ? [setting] : []);
  const cakePrefixes = new Set<string>();
  const owners = new Map<string, Owner>();
  const hinted = new Map<string, Owner & { rows: number[] }>();

  function note(name: string, row: number): void {
    const parts = namePartsOf(name, setting);
    const grouped = (parts ? parts.framework === 'cakephp' : !setting) && groupedPrefixOf(name);
    if (grouped && cakePrefixes.size < MAX_CAKE_PREFIXES) cakePrefixes.add(grouped);
    if (parts) {
      const { framework, prefix } = parts;
      detected.add(framework);
      if (ownsPrefix(parts) && owners.size < MAX_OWNERS) owners.set(idOf(parts), { framework, prefix });
    } else if (!setting) {
      for (const owner of likelyOwnersOf(name)) {
        const hint = hinted.get(idOf(owner)) ?? { ...owner, rows: [] };
        hinted.set(idOf(owner), hint);
        hint.rows.push(row);
      }
    }
  }

  const stride = Math.ceil(index.rows / SAMPLED_KEYS);
  await visitRows(index, (segment, from, to, firstRow) => {
    for (let slot = from + ((stride - ((firstRow + from) % stride)) % stride); slot < to; slot += stride) {
      note(headOf(segment, slot) ?? '', firstRow + slot);
    }
  });

  const proved = [...owners.values()].sort(longestFirst);
  const unowned = (prefix: string) => !proved.some((owner) => owner.prefix && prefix.startsWith(owner.prefix));
  const open = [...hinted.values()].filter((hint) => !owners.has(idOf(hint)) && unowned(hint.prefix));
  return {
    layouts: {
      setting: setting ?? null,
      detected: [...detected],
      owners: proved,
      cakePrefixes: [...cakePrefixes].filter(unowned).sort((a, b) => b.length - a.length),
    },
    suspects: likeliest(open, index),
  };
}
