import { Button, Group, Stack, Text, TextInput } from '@mantine/core';
import { Search } from 'lucide-react';
import { useDeferredValue, useMemo, useState } from 'react';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { formatBytes, formatCount } from '@/lib/model/units';
import type { ValueTree } from '@/lib/model/value-tree';
import { CopyText } from './CopyText';
import { LongText } from './LongText';
import { TreeList } from './TreeList';
import { scalarText } from './TreeNodeLabel';
import { firstOpenLevels, pathOf, placesOf, rowsOf, searchRows, shownOf, type TreeRow, visibleRows } from './tree-rows';

/** Levels above `levels` are open, or during a search the way to each match; `toggled` rows are the other way. */
interface Folding {
  levels: number | null;
  toggled: ReadonlySet<number>;
}

const foldedTo = (levels: number | null): Folding => ({ levels, toggled: new Set() });

export function TreeView({ tree, onOpen }: { tree: ValueTree; onOpen?: (rows: number[]) => void }) {
  const rows = useMemo(() => rowsOf(tree), [tree]);
  const firstLevels = useMemo(() => firstOpenLevels(rows), [rows]);
  const isCut = useMemo(() => rows.some(({ node }) => shownOf(node).cut), [rows]);
  const [typed, setTyped] = useState('');
  const wanted = useDeferredValue(typed);
  const search = useMemo(() => (wanted ? searchRows(rows, wanted) : null), [rows, wanted]);
  const [folding, setFolding] = useState(foldedTo(null));
  const [chosenIndex, setChosenIndex] = useState(-1);
  const chosen = rows[chosenIndex] ?? null;

  const { isOpen, visible } = useMemo(() => {
    const { levels, toggled } = folding;
    const startsOpen = (row: TreeRow) =>
      search && levels === null ? search.ancestors.has(row) : row.depth < (levels ?? firstLevels);
    const isOpen = (row: TreeRow) => startsOpen(row) !== toggled.has(row.index);
    return { isOpen, visible: visibleRows(rows, isOpen, search) };
  }, [rows, search, folding, firstLevels]);

  function toggle({ index }: TreeRow) {
    const toggled = new Set(folding.toggled);
    if (!toggled.delete(index)) toggled.add(index);
    setFolding({ ...folding, toggled });
  }

  const open = onOpen && ((row: TreeRow) => row.node.kind === 'string' && onOpen(placesOf(row)));
  const button = { size: 'compact-xs', variant: 'subtle' };
  return (
    <Stack gap="xs">
      <Group gap={6}>
        <TextInput
          size="xs"
          flex="1 1 200px"
          aria-label="Search the value"
          placeholder="Search keys and values"
          leftSection={<Search size={13} aria-hidden />}
          value={typed}
          onChange={(event) => {
            setTyped(event.currentTarget.value);
            setFolding(foldedTo(null));
            setChosenIndex(-1);
          }}
        />
        <Text size="xs" c="dimmed" role="status">
          {search && `${formatCount(search.matches.size)} found`}
        </Text>
        <Button {...button} onClick={() => setFolding(foldedTo(Infinity))}>
          Expand all
        </Button>
        <Button {...button} onClick={() => setFolding(foldedTo(1))}>
          Collapse all
        </Button>
        {open && (
          <GuardedButton
            size="compact-xs"
            variant="default"
            whyNot={chosen?.node.kind === 'string' ? null : 'Choose a string in the tree first.'}
            onClick={() => chosen && open(chosen)}
          >
            Open as a value
          </GuardedButton>
        )}
      </Group>
      {visible.length === 0 ? (
        <Text size="sm" c="dimmed">
          No key or value in the tree contains this.
        </Text>
      ) : (
        <TreeList
          key={wanted}
          rows={visible}
          chosen={chosen}
          matches={search?.matches}
          isOpen={isOpen}
          onToggle={toggle}
          onOpen={open}
          onChoose={({ index }) => setChosenIndex(index)}
        />
      )}
      {isCut && (
        <Text size="xs" c="dimmed">
          The tree, and so its search, leaves out some rows or the ends of long strings. The text view holds more.
        </Text>
      )}
      {chosen && scalarText(chosen.node) !== '' && <ChosenScalar key={chosen.index} row={chosen} />}
    </Stack>
  );
}

function ChosenScalar({ row }: { row: TreeRow }) {
  const { cut, size, inner } = row.node;
  const text = scalarText(row.node);
  return (
    <Stack component="section" aria-label="Chosen row" gap={6}>
      <Group gap="xs" wrap="nowrap">
        <Text size="xs" c="dimmed" truncate="end" mr="auto">
          {pathOf(row)}
          {cut && ` (the start of ${formatBytes(size ?? null)})`}
          {inner && ' (before unwrapping)'}
        </Text>
        <CopyText label="Copy" text={text} />
      </Group>
      <LongText text={text} />
    </Stack>
  );
}
