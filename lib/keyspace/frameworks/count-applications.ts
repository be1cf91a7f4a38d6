import { fitsCounter, groupNameOf } from '@/lib/model/cake-key';
import type { Application, Layouts } from '@/lib/model/frameworks';
import type { Key } from '@/lib/model/keys';
import type { Amount } from '@/lib/model/namespaces';
import { countOf } from '@/lib/model/units';
import { type NameParts, namePartsOf } from '@/lib/naming/frameworks/name-parts';
import type { KeyIndex } from '../index/key-index';
import { visitRows } from '../index/visit-rows';
import { Tally } from '../namespaces/tally';
import { headOf } from './detect';

export const MAX_APPLICATIONS = 200;
const MAX_GROUPS = 100;
const MAX_CANDIDATES = 100;

/** A key that may be the counter of a CakePHP group. */
export interface Candidate {
  key: Key;
  prefix: string;
  group: string;
}

export interface Census {
  applications: Omit<Application, 'counters'>[];
  candidates: Candidate[];
  gaps: string[];
}

interface Counted extends NameParts {
  tally: Tally;
  groups: Map<string, { prefix: string; tally: Tally }>;
}

const largestFirst = (a: Amount, b: Amount) => (b.bytes ?? 0) - (a.bytes ?? 0) || b.keys - a.keys;

function partsOf(name: string, { setting, detected, cakePrefixes }: Layouts): NameParts | null {
  const parts = namePartsOf(name, setting ?? undefined, detected);
  if (parts && parts.framework !== 'cakephp') return parts;
  // Counters and keys without a hash show no prefix of their own.
  const known = cakePrefixes.find((prefix) => name.startsWith(prefix));
  return known && known.length > (parts?.prefix.length ?? 0) ? { framework: 'cakephp', prefix: known } : parts;
}

/** Counts every key of the detected frameworks by application and group. */
export async function countApplications(index: KeyIndex, layouts: Layouts): Promise<Census> {
  if (layouts.detected.length === 0) return { applications: [], candidates: [], gaps: [] };
  const counted = new Map<string, Counted>();
  const candidates: Candidate[] = [];
  const leftOut = { applications: 0, groups: 0, candidates: 0 };

  function addToGroup({ groups }: Counted, { name, prefix }: NonNullable<NameParts['group']>, bytes: number): void {
    if (!groups.has(name) && groups.size < MAX_GROUPS) groups.set(name, { prefix, tally: new Tally() });
    const group = groups.get(name);
    if (group) group.tally.add(bytes);
    else leftOut.groups++;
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
      const id = `${parts.framework} ${parts.prefix}`;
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
      if (parts.framework === 'cakephp') considerCounter(name, parts.prefix, firstRow + slot);
    }
  });

  const applications = [...counted.values()].map(({ framework, prefix, tally, groups }) => ({
    framework,
    prefix,
    ...tally.amount(),
    groups: [...groups]
      .map(([name, each]) => ({ name, prefix: each.prefix, ...each.tally.amount() }))
      .sort(largestFirst),
  }));
  const gaps = [
    leftOut.applications && `Beyond the first ${MAX_APPLICATIONS} prefixes: ${countOf(leftOut.applications, 'key')}.`,
    leftOut.groups && `Beyond the first ${MAX_GROUPS} groups of a prefix: ${countOf(leftOut.groups, 'key')}.`,
    leftOut.candidates && `Not checked for being a CakePHP group's counter: ${countOf(leftOut.candidates, 'key')}.`,
  ];
  return { applications: applications.sort(largestFirst), candidates, gaps: gaps.flatMap((gap) => gap || []) };
}
