import { Button, Group, Table, Text } from '@mantine/core';
import { Maximize2, Pencil, Trash2 } from 'lucide-react';
import { GuardedButton } from '@/components/ui/GuardedButton';
import type { Cell, CollectionType, Member } from '@/lib/model/members';
import { countOf, formatBytes } from '@/lib/model/units';
import { formatTtl } from './format-ttl';
import { formatLayers } from './layer-titles';
import { entryTimeOf } from './member-shapes';
import classes from './values.module.css';

const LOOK = { size: 'compact-xs', variant: 'subtle', px: 6 };
const SHOWN_FIELDS = 6;

const Note = ({ text }: { text: string | null }) =>
  text && (
    <Text size="xs" c="dimmed">
      {text}
    </Text>
  );

function CellText({ cell, label }: { cell: Cell; label?: string }) {
  const notes = [
    cell.decoded ? formatLayers(cell.decoded.layers) : cell.binary && 'Not UTF-8',
    cell.decoded?.guessed && 'A guess',
    cell.decoded?.truncated && 'Only its start',
    cell.truncated && `The start of ${formatBytes(cell.bytes)}`,
  ].filter(Boolean);
  return (
    <>
      <div className={classes.cell}>
        {label !== undefined && (
          <Text span inherit c="dimmed">
            {label}:{' '}
          </Text>
        )}
        {(cell.decoded ?? cell).text}
      </div>
      <Note text={notes.join('. ')} />
    </>
  );
}

function EntryFields({ member: { fields = [], fieldCount = 0 } }: { member: Member }) {
  return (
    <>
      {fields.slice(0, SHOWN_FIELDS).map(({ name, value }, at) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: an entry never changes, and can hold a field twice
        <CellText key={at} label={name.text} cell={value} />
      ))}
      <Note text={fieldCount > SHOWN_FIELDS ? `And ${countOf(fieldCount - SHOWN_FIELDS, 'more field')}` : null} />
    </>
  );
}

interface MemberRowProps {
  type: CollectionType;
  member: Member;
  withTtl: boolean;
  /** Why no member can be changed, if so. */
  whyNot: string | null;
  /** null while a change is open. */
  onOpen: (() => void) | null;
  onChoose: (op: 'edit' | 'remove' | 'expire') => void;
}

export function MemberRow({ type, member, withTtl, whyNot, onOpen, onChoose }: MemberRowProps) {
  const { name, value, ttlSec } = member;
  const whyNotEdit = (value ?? name).truncated ? 'Only the start of this member was read. Open it to edit it.' : null;
  return (
    <Table.Tr>
      <Table.Td>
        <CellText cell={name} />
        {type === 'stream' && <Note text={entryTimeOf(name.text)} />}
      </Table.Td>
      {value && <Table.Td>{member.fields ? <EntryFields member={member} /> : <CellText cell={value} />}</Table.Td>}
      {withTtl && (
        <Table.Td px={0}>
          {ttlSec !== undefined && (
            <GuardedButton
              {...LOOK}
              aria-label={`TTL: ${formatTtl(ttlSec)}`}
              whyNot={whyNot}
              onClick={() => onChoose('expire')}
            >
              {formatTtl(ttlSec)}
            </GuardedButton>
          )}
        </Table.Td>
      )}
      <Table.Td>
        <Group gap={2} wrap="nowrap" justify="flex-end">
          <Button {...LOOK} aria-label="Open" disabled={!onOpen} onClick={() => onOpen?.()}>
            <Maximize2 size={14} className={classes.narrow} aria-hidden />
            <span className={classes.wide}>Open</span>
          </Button>
          {type !== 'stream' && (
            <GuardedButton {...LOOK} aria-label="Edit" whyNot={whyNot ?? whyNotEdit} onClick={() => onChoose('edit')}>
              <Pencil size={14} className={classes.narrow} aria-hidden />
              <span className={classes.wide}>Edit</span>
            </GuardedButton>
          )}
          <GuardedButton {...LOOK} aria-label="Remove" whyNot={whyNot} onClick={() => onChoose('remove')}>
            <Trash2 size={14} className={classes.narrow} aria-hidden />
            <span className={classes.wide}>Remove</span>
          </GuardedButton>
        </Group>
      </Table.Td>
    </Table.Tr>
  );
}
