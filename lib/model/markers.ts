import { z } from 'zod';
import { assumedPrefixOf, fitsCounter, groupNameOf, stockPrefixOf } from './cake-key';
import { drupalKeyOf, readableOf } from './drupal-key';
import { allows, Framework, type KeyLayoutName } from './key-layout';
import type { Key } from './keys';

/** A key whose value says which items of a whole group are still valid. */
export const Marker = z.object({ name: z.string(), framework: Framework, warning: z.string() });
export type Marker = z.infer<typeof Marker>;

export interface MarkerClues {
  setting: KeyLayoutName | null | undefined;
  /** CakePHP prefixes seen on keys with a group hash. */
  cakePrefixes?: readonly string[];
}

type Candidate = Pick<Key, 'name' | 'ttlSec' | 'bytes'>;

const warnings: Partial<Record<Framework, (key: Candidate, clues: MarkerClues) => string | undefined>> = {
  drupal({ name }) {
    const key = drupalKeyOf(name);
    const kind = key && /^memcache_(bin|tag)_timestamps$/.exec(key.bin)?.[1];
    if (!kind) return undefined;
    return `Drupal keeps here when the ${kind} "${readableOf(key.cid)}" was last cleared. Deleting it invalidates every item of that ${kind}.`;
  },
  laravel({ name }) {
    const [, tag, kind] = /(?:^|[-_:])tag:(.{1,200}):(key|entries)$/.exec(name) ?? [];
    if (!tag) return undefined;
    return kind === 'key'
      ? `Laravel keeps the id of the tag "${tag}" here. Deleting it invalidates every item with that tag.`
      : `Laravel lists the items of the tag "${tag}" here. Without it, flushing the tag misses them.`;
  },
  wordpress: ({ name }) =>
    /WP_Object_Cache(?:_global)?:flush_number(?:_v\d+)?$/.test(name)
      ? 'WordPress keeps its flush number here. Deleting it can invalidate every item of the site.'
      : undefined,
  cakephp(key, { setting, cakePrefixes = [] }) {
    const { name } = key;
    const prefix =
      cakePrefixes.find((each) => name.startsWith(each)) ?? (setting ? assumedPrefixOf : stockPrefixOf)(name);
    const group = groupNameOf(name, prefix);
    if (!group || !fitsCounter(key)) return undefined;
    return `This looks like the counter of the CakePHP group "${group}". Deleting it resets it to 1, which invalidates the group and can bring back stale items. Clear the group instead.`;
  },
};

export function markerOf(key: Candidate, clues: MarkerClues): Marker | null {
  for (const framework of Framework.options) {
    const warning = allows(clues.setting, framework) && warnings[framework]?.(key, clues);
    if (warning) return { name: key.name, framework, warning };
  }
  return null;
}
