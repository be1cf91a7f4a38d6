import { Checkbox } from '@mantine/core';
import { type MouseEvent, useRef } from 'react';
import { ReadableName } from '@/components/frameworks/ReadableName';
import { type Column, VirtualTable } from '@/components/ui/VirtualTable';
import { formatIdle } from '@/components/values/format-idle';
import { formatTtl } from '@/components/values/format-ttl';
import { useCluster } from '@/lib/client/use-clusters';
import { useUrlState } from '@/lib/client/use-url-state';
import { drupalKeyOf } from '@/lib/model/drupal-key';
import { type Key, type KeysReply, NEVER_EXPIRES } from '@/lib/model/keys';
import { formatBytes, formatCount, UNKNOWN } from '@/lib/model/units';
import classes from './keys.module.css';
import { formatKeyName, type KeysView } from './keys-view';
import { SelectAll } from './SelectAll';
import { rowIdOf, type Selection } from './use-selection';

interface KeyTableProps {
  scan: string;
  page: KeysReply & { offset: number };
  view: KeysView;
  selection: Selection;
  /** Whether Drupal's keys are shown decoded. */
  readable: boolean;
  onFirstRow: (index: number) => void;
}

const quiet = (text: string) => <span className={classes.quiet}>{text}</span>;

export function KeyTable({ scan, page, view, selection, readable, onFirstRow }: KeyTableProps) {
  const { nodes, engine } = useCluster();
  const [, update] = useUrlState();
  const lastTicked = useRef('');
  const addresses = new Map(nodes.map(({ id, address }) => [id, address]));
  const hasSlabs = nodes.some((node) => node.capabilities.slabs.available);

  /** With Shift held, ticks the rows back to the one ticked before. */
  function tick(key: Key, event: MouseEvent) {
    const to = page.keys.indexOf(key);
    const from = event.shiftKey ? page.keys.findIndex((each) => rowIdOf(each) === lastTicked.current) : -1;
    selection.set(from < 0 ? [key] : page.keys.slice(Math.min(from, to), Math.max(from, to) + 1), !selection.has(key));
    lastTicked.current = rowIdOf(key);
  }

  function nameOf({ name }: Key) {
    const parts = readable && drupalKeyOf(name);
    return parts ? <ReadableName parts={parts} /> : formatKeyName(name);
  }

  const columns: Column<Key>[] = [
    {
      id: 'selected',
      header: <SelectAll scan={scan} filter={view.filter} page={page} selection={selection} />,
      width: 36,
      cell: (key) => (
        <Checkbox
          aria-label={`Select ${formatKeyName(key.name)}`}
          size="xs"
          radius="sm"
          checked={selection.has(key)}
          onChange={() => {}}
          onClick={(event) => tick(key, event)}
        />
      ),
    },
    {
      id: 'name',
      header: 'Name',
      sorts: 'ascending',
      cell: (key) => (
        <button
          type="button"
          className={classes.name}
          title={key.name}
          onClick={() => update({ key: key.id, at: key.node, name: null }, 'push')}
        >
          {nameOf(key)}
        </button>
      ),
    },
    {
      id: 'node',
      header: 'Node',
      width: 170,
      secondary: true,
      cell: (key) => quiet(addresses.get(key.node) ?? key.node),
    },
    hasSlabs
      ? {
          id: 'slab',
          header: 'Slab',
          width: 60,
          numeric: true,
          secondary: true,
          cell: (key) => quiet(formatCount(key.slab)),
        }
      : { id: 'type', header: 'Type', width: 80, secondary: true, cell: (key) => quiet(key.type ?? UNKNOWN) },
    {
      id: 'bytes',
      header: 'Size',
      width: 84,
      numeric: true,
      sorts: 'descending',
      cell: (key) => formatBytes(key.bytes),
    },
    {
      id: 'ttl',
      header: 'TTL',
      width: 112,
      numeric: true,
      secondary: true,
      sorts: 'ascending',
      cell: ({ ttlSec }) => (ttlSec === NEVER_EXPIRES ? quiet(formatTtl(ttlSec)) : formatTtl(ttlSec)),
    },
    {
      id: 'idle',
      header: 'Idle',
      width: 112,
      numeric: true,
      secondary: true,
      sorts: 'descending',
      cell: (key) => formatIdle(key.idleSec, engine),
    },
  ];

  return (
    <VirtualTable
      label="Keys"
      columns={columns}
      count={page.total}
      rowAt={(index) => page.keys[index - page.offset]}
      isMarked={(key) => selection.has(key) || (key.id === view.opened?.id && key.node === view.opened.node)}
      onFirstRow={onFirstRow}
      listId={JSON.stringify(view.filter)}
      maxHeight="max(22rem, 100dvh - 23rem)"
      sort={view.filter.sort ?? null}
      onSort={(sort) => update({ sort })}
    />
  );
}
