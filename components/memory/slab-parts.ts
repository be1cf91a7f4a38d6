import type { Part } from '@/components/ui/PartsBar';
import type { Slab, SlabsReply } from '@/lib/model/memory';
import { type Figure, sumKnown } from '@/lib/model/metrics';

export type LiveSlab = SlabsReply['slabs'][number];

const PAGE_BYTES = 1024 * 1024;

/** A page is 1 MB, of which the tail too short for a chunk goes unused. Old servers have larger pages for large items. */
const assignedBytes = (slab: Slab): number => slab.pages * Math.max(PAGE_BYTES, slab.chunkBytes * slab.chunksPerPage);

export const isEvicting = (slab: LiveSlab): boolean => (slab.evictionsPerSec ?? 0) > 0;

/** Splits the chunks of some classes. Where the server does not say what items asked for, whole chunks count as used. */
export function partsOf(slabs: Slab[]): (Part & { note: string })[] {
  const sum = (figure: (slab: Slab) => Figure) => (slabs.length === 0 ? 0 : sumKnown(slabs.map(figure)));
  return [
    {
      label: 'Used',
      amount: sum((slab) => slab.usedBytes ?? slab.usedChunks * slab.chunkBytes),
      fill: 'var(--series-1)',
      note: 'Holds items',
    },
    {
      label: 'Lost to rounding',
      amount: sum((slab) => slab.roundingBytes),
      fill: 'var(--series-3)',
      note: 'Chunks are larger than their items',
    },
    {
      label: 'Free',
      amount: sum((slab) => slab.freeBytes),
      fill: 'color-mix(in srgb, var(--series-2) 40%, var(--surface))',
      note: 'Not waste: ready for new items of its class',
    },
  ];
}

/** memcached gives every class a first page even past its limit, so the classes can hold more than the limit. */
export function unassignedBytes({ slabs, limitBytes }: SlabsReply): Figure {
  return limitBytes === null
    ? null
    : Math.max(
        0,
        slabs.reduce((left, slab) => left - assignedBytes(slab), limitBytes),
      );
}
