import { groupedPrefixOf } from '@/lib/model/cake-key';
import type { Layouts } from '@/lib/model/frameworks';
import type { Framework, KeyLayoutName } from '@/lib/model/key-layout';
import { namePartsOf } from '@/lib/naming/frameworks/name-parts';
import type { KeyIndex } from '../index/key-index';
import { DELETED, type Segment } from '../index/segment';
import { visitRows } from '../index/visit-rows';

const SAMPLED_KEYS = 10_000;
const MAX_CAKE_PREFIXES = 32;
/** Every layout shows within this many bytes. */
const HEAD_BYTES = 256;

/** The start of a row's name, a character for each byte; null for a deleted row. */
export function headOf({ names, starts, marks }: Segment, slot: number): string | null {
  if ((marks[slot] as number) & DELETED) return null;
  const start = starts[slot] as number;
  return names.toString('latin1', start, Math.min(starts[slot + 1] as number, start + HEAD_BYTES));
}

/** Which frameworks wrote the keys of a scan. Several may share one cache. */
export async function detectLayouts(index: KeyIndex, setting: KeyLayoutName | undefined): Promise<Layouts> {
  const detected = new Set<Framework>(setting && setting !== 'plain' ? [setting] : []);
  const cakePrefixes = new Set<string>();
  const stride = Math.ceil(index.rows / SAMPLED_KEYS);
  await visitRows(index, (segment, from, to, firstRow) => {
    for (let slot = from + ((stride - ((firstRow + from) % stride)) % stride); slot < to; slot += stride) {
      const name = headOf(segment, slot) ?? '';
      const parts = namePartsOf(name, setting);
      if (!parts) continue;
      detected.add(parts.framework);
      const prefix = parts.framework === 'cakephp' && groupedPrefixOf(name);
      if (prefix && cakePrefixes.size < MAX_CAKE_PREFIXES) cakePrefixes.add(prefix);
    }
  });
  return {
    setting: setting ?? null,
    detected: [...detected],
    cakePrefixes: [...cakePrefixes].sort((a, b) => b.length - a.length),
  };
}
