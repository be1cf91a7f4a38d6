import { fitsCounter, groupedPrefixOf, groupNameOf, stockPrefixOf } from '@/lib/model/cake-key';
import type { Application, Layouts } from '@/lib/model/frameworks';
import type { Framework } from '@/lib/model/key-layout';
import type { Key } from '@/lib/model/keys';
import type { Amount } from '@/lib/model/namespaces';
import { countOf } from '@/lib/model/units';
import { type NameParts, namePartsOf, partsUnder } from '@/lib/naming/frameworks/name-parts';
import type { KeyIndex } from '../index/key-index';
import { visitRows } from '../index/visit-rows';
import { Tally } from '../namespaces/tally';
import { headOf } from './detect';

export const MAX_APPLICATIONS = 200;
const MAX_GROUPS = 100;
const MAX_CANDIDATES = 100;
const MAX_HASHES = 1000;
const HASH_LENGTH = 32;

/** A key that may be the counter of a CakePHP group. */
export interface Candidate {
  key: Key;
  prefix: string;
  group: string;
}

export interface Census {
  applications: Omit<Application, 'counters'>[];
  candidates: Candidate[];
  /** What may be the hashes of CakePHP's groups, by prefix. */
  hashes: Map<string, Set<string>>;
  gaps: string[];
}

interface Counted extends NameParts {
  tally: Tally;
  groups: Map<string, { prefix: string; glob?: string; tally: Tally }>;
}

const largestFirst = (a: Amount, b: Amount) => (b.bytes ?? 0) - (a.bytes ?? 0) || b.keys - a.keys;

/** Layouts that the key of another framework's application can fit by chance. */
const YIELDING: Framework[] = ['cakephp', 'rails', 'model-method'];

function partsOf(name: string, { setting, detected, owners, cakePrefixes }: Layouts): NameParts | null {
  const parts = namePartsOf(name, setting ?? undefined, detected);
  if (parts && !YIELDING.includes(parts.framework)) return parts;
  for (const owner of owners) {
    const owned = name.startsWith(owner.prefix) && partsUnder(owner, name);
    if (owned && (owner.prefix || owned.group)) return owned;
  }
  if (parts && parts.framework !== 'cakephp') return parts;
  // Counters and keys without a hash show no prefix of their own.
  const known =
    cakePrefixes.find((prefix) => name.startsWith(prefix)) ?? (detected.includes('cakephp') && stockPrefixOf(name));
  return known && known.length > (parts?.prefix.length ?? 0) ? { framework: 'cakephp', prefix: known } : parts;
}

function sharedStart(a: string, b: string): string {
  let length = 0;
  while (length < a.length && a[length] === b[length]) length++;
  return a.slice(0, length);
}

/** Counts every key of the detected frameworks by application and group. */
export async function countApplications(index: KeyIndex, layouts: Layouts): Promise<Census> {
  const hashes = new Map<string, Set<string>>();
  if (layouts.detected.length + layouts.cakePrefixes.length === 0)
    return { applications: [], candidates: [], hashes, gaps: [] };
  const counted = new Map<string, Counted>();
  const candidates: Candidate[] = [];
  const leftOut = { applications: 0, groups: 0, candidates: 0 };

  function addToGroup(
    { groups }: Counted,
    { name, prefix, glob }: NonNullable<NameParts['group']>,
    bytes: number,
  ): void {
    if (!groups.has(name) && groups.size < MAX_GROUPS) groups.set(name, { prefix, glob, tally: new Tally() });
    const group = groups.get(name);
    if (group) {
      group.tally.add(bytes);
      if (group.prefix !== prefix) group.prefix = sharedStart(group.prefix, prefix);
    } else leftOut.groups++;
  }

  function considerHash(name: string, prefix: string): void {
    const seen = hashes.get(prefix) ?? new Set();
    if (seen.size >= MAX_HASHES || groupedPrefixOf(name) !== prefix) return;
    hashes.set(prefix, seen.add(name.slice(prefix.length, prefix.length + HASH_LENGTH)));
  }

  function considerCounter(name: string, prefix: string, row: number): void {
    const group = groupNameOf(name, prefix);
    const key = group && index.key(row);
    if (!key || !fitsCounter(key)) return;
    if (candidates.length < MAX_CANDIDATES) candidates.push({ key, prefix, group });
    else leftOut.candidates++;
  }

  await visitRows(index, (segment, from, to, firstRow) => {
    for (let slot = from; slot < to; slot++) {
      const name = headOf(segment, slot);
      const parts = name && partsOf(name, layouts);
      if (!parts) continue;
      const id = `${parts.framework} ${parts.site?.glob ?? parts.prefix}`;
      if (!counted.has(id) && counted.size < MAX_APPLICATIONS) {
        counted.set(id, { ...parts, tally: new Tally(), groups: new Map() });
      }
      const application = counted.get(id);
      if (!application) {
        leftOut.applications++;
        continue;
      }
      const bytes = segment.bytes[slot] as number;
      application.tally.add(bytes);
      if (parts.group) addToGroup(application, parts.group, bytes);
      if (parts.framework !== 'cakephp') continue;
      considerHash(name, parts.prefix);
      considerCounter(name, parts.prefix, firstRow + slot);
    }
  });

  const applications = [...counted.values()].map(({ framework, prefix, site, tally, groups }) => ({
    framework,
    prefix,
    ...site,
    ...tally.amount(),
    groups: [...groups]
      .map(([name, { tally, ...place }]) => ({ name, ...place, ...tally.amount() }))
      .sort(largestFirst),
  }));
  const gaps = [
    leftOut.applications && `Beyond the first ${MAX_APPLICATIONS} prefixes: ${countOf(leftOut.applications, 'key')}.`,
    leftOut.groups && `Beyond the first ${MAX_GROUPS} groups of a prefix: ${countOf(leftOut.groups, 'key')}.`,
    leftOut.candidates && `Not checked for being a CakePHP group's counter: ${countOf(leftOut.candidates, 'key')}.`,
  ];
  return { applications: applications.sort(largestFirst), candidates, hashes, gaps: gaps.flatMap((gap) => gap || []) };
}
