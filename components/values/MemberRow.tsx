import { Group, Table, Text } from '@mantine/core';
import { Pencil, Trash2 } from 'lucide-react';
import { GuardedButton } from '@/components/ui/GuardedButton';
import type { Cell, CollectionType, Member } from '@/lib/model/members';
import { formatBytes } from '@/lib/model/units';
import { formatLayers } from './layer-titles';
import classes from './values.module.css';

function CellText({ cell }: { cell: Cell }) {
  const notes = [
    cell.decoded ? formatLayers(cell.decoded.layers) : cell.binary && 'Not UTF-8',
    cell.decoded?.truncated && 'Only its start',
    cell.truncated && `The start of ${formatBytes(cell.bytes)}`,
  ].filter(Boolean);
  return (
    <Table.Td>
      <div className={classes.cell}>{(cell.decoded ?? cell).text}</div>
      {notes.length > 0 && (
        <Text size="xs" c="dimmed">
          {notes.join('. ')}
        </Text>
      )}
    </Table.Td>
  );
}

function whyNotRemove(type: CollectionType, { name, value }: Member): string | null {
  // An index alone may be another element's by now.
  const known = !name.truncated && !(type === 'list' && value?.truncated);
  return known ? null : 'Only the start of this member was read, so it cannot be told from others.';
}

function whyNotEdit({ name, value }: Member): string | null {
  if (name.truncated || value?.truncated) return 'Only the start of this member was read.';
  const { binary, decoded } = value ?? name;
  if (decoded) return `It is ${formatLayers(decoded.layers)}, so it cannot be edited as text.`;
  return binary ? 'It is not UTF-8, so it cannot be edited as text.' : null;
}

interface MemberRowProps {
  type: CollectionType;
  member: Member;
  /** Why no member can be changed, if so. */
  whyNot: string | null;
  onChoose: (op: 'edit' | 'remove') => void;
}

export function MemberRow({ type, member, whyNot, onChoose }: MemberRowProps) {
  const look = { size: 'compact-xs', variant: 'subtle', px: 6 };
  return (
    <Table.Tr>
      <CellText cell={member.name} />
      {member.value && <CellText cell={member.value} />}
      <Table.Td>
        <Group gap={2} wrap="nowrap" justify="flex-end">
          {type !== 'stream' && (
            <GuardedButton
              {...look}
              aria-label="Edit"
              whyNot={whyNot ?? whyNotEdit(member)}
              onClick={() => onChoose('edit')}
            >
              <Pencil size={14} className={classes.narrow} aria-hidden />
              <span className={classes.wide}>Edit</span>
            </GuardedButton>
          )}
          <GuardedButton
            {...look}
            aria-label="Remove"
            whyNot={whyNot ?? whyNotRemove(type, member)}
            onClick={() => onChoose('remove')}
          >
            <Trash2 size={14} className={classes.narrow} aria-hidden />
            <span className={classes.wide}>Remove</span>
          </GuardedButton>
        </Group>
      </Table.Td>
    </Table.Tr>
  );
}
