import { Anchor } from '@mantine/core';
import { TriangleAlert } from 'lucide-react';
import Link from 'next/link';
import { sortRows } from '@/components/ui/sort-rows';
import { type Column, VirtualTable } from '@/components/ui/VirtualTable';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Figure } from '@/lib/model/metrics';
import { formatBytes, formatCount, formatDuration, formatRate } from '@/lib/model/units';
import classes from './memory.module.css';
import { isEvicting, type LiveSlab } from './slab-parts';

function figure(
  id: keyof LiveSlab,
  title: string,
  format: (figure: Figure) => string,
  meaning: string,
): Column<LiveSlab> {
  return {
    id,
    header: <span title={meaning}>{title}</span>,
    numeric: true,
    sorts: 'descending',
    cell: (slab) => (slab[id] ? format(slab[id]) : <span className={classes.quiet}>{format(slab[id])}</span>),
  };
}

const figures: Column<LiveSlab>[] = [
  figure('chunkBytes', 'Chunk', formatBytes, 'The largest item that fits in this class'),
  figure('pages', 'Pages', formatCount, 'Memory assigned to this class, in pages of 1 MB'),
  figure('items', 'Items', formatCount, 'Items held, with expired ones not yet reclaimed'),
  figure('usedBytes', 'Used', formatBytes, 'What the items asked for'),
  figure('roundingBytes', 'Rounding', formatBytes, 'Lost because a chunk is larger than its item'),
  figure('freeBytes', 'Free', formatBytes, 'Empty chunks, ready for new items of this class'),
  {
    ...figure('evictionsPerSec', 'Evicting', formatRate, 'Evictions over the last interval'),
    cell: (slab) => (
      <span className={isEvicting(slab) ? classes.evicting : classes.quiet}>
        {isEvicting(slab) && <TriangleAlert size={12} aria-hidden />}
        {formatRate(slab.evictionsPerSec)}
      </span>
    ),
  },
  figure('evicted', 'Evicted', formatCount, 'Since the server started or its statistics were reset'),
  figure('ageSec', 'Age', formatDuration, 'How long, at most, the item that is next to go has been idle'),
  figure(
    'evictedAgeSec',
    'Evicted age',
    formatDuration,
    'How long, at most, the last evicted item had been idle. Short means starved',
  ),
];

interface SlabTableProps {
  slabs: LiveSlab[];
  marked: number;
  keysLink: (slab: number) => string;
}

export function SlabTable({ slabs, marked, keysLink }: SlabTableProps) {
  const [params, update] = useUrlState();
  const sort = params.get('sort');
  const values = Object.fromEntries(figures.map(({ id }) => [id, (slab: LiveSlab) => slab[id as keyof LiveSlab]]));
  const rows = sortRows(slabs, sort, values);
  const columns: Column<LiveSlab>[] = [
    { id: 'id', header: 'Class', width: 60, cell: ({ id }) => <strong>{id}</strong> },
    ...figures,
    {
      id: 'keys',
      header: 'Keys',
      width: 90,
      numeric: true,
      cell: ({ id }) => (
        <Anchor component={Link} href={keysLink(id)} prefetch={false} inherit aria-label={`Browse keys of class ${id}`}>
          Browse
        </Anchor>
      ),
    },
  ];
  return (
    <VirtualTable
      label="Slab classes"
      columns={columns}
      count={rows.length}
      rowAt={(index) => rows[index]}
      isMarked={({ id }) => id === marked}
      listId={sort ?? ''}
      maxHeight="none"
      minWidth={1040}
      sort={sort}
      onSort={(sort) => update({ sort })}
    />
  );
}
