import { formatClock, formatDay, formatMoment } from '@/components/ui/time';
import type { CollectionType, MemberChange } from '@/lib/model/members';

interface MemberShape {
  /** The headings of a member's two parts; a set's members have one. */
  name: string;
  value: string | null;
  /** Whether the server, not the reader, gives a new member its name. */
  numbered?: true;
  hint?: string;
  /** What a search looks in. */
  searched: string;
  /** For a type with an order: what a place in it is called, and each direction. */
  ordered?: { place: string; asc: string; desc: string };
}

export const MEMBER_SHAPES: Record<CollectionType, MemberShape> = {
  hash: { name: 'Field', value: 'Value', searched: 'a field or its value' },
  list: {
    name: 'Index',
    value: 'Value',
    numbered: true,
    hint: 'A new element goes to the end',
    searched: 'an element',
    ordered: { place: 'index', asc: 'Head first', desc: 'Tail first' },
  },
  set: { name: 'Member', value: null, searched: 'a member' },
  zset: {
    name: 'Member',
    value: 'Score',
    searched: 'a member',
    ordered: { place: 'score', asc: 'Lowest first', desc: 'Highest first' },
  },
  stream: {
    name: 'Id',
    value: 'Fields',
    numbered: true,
    hint: 'A JSON object of strings: {"event": "paid"}',
    searched: 'a field or its value',
    ordered: { place: 'id', asc: 'Oldest first', desc: 'Newest first' },
  },
};

const ID_TIMES = { from: Date.UTC(2010, 0), to: Date.UTC(2100, 0) };

/** When a stream's entry was added; null for an id that the application chose, and that is no time. */
export function entryTimeOf(id: string): string | null {
  const time = Number.parseInt(id, 10);
  if (!(time > ID_TIMES.from && time < ID_TIMES.to)) return null;
  const year = new Date(time).getFullYear();
  return year === new Date().getFullYear() ? formatMoment(time) : `${formatDay(time)}, ${year}, ${formatClock(time)}`;
}

export interface MemberDraft {
  name: string;
  value: string;
}

export function additionOf(type: CollectionType, draft: MemberDraft): MemberChange {
  const { numbered, value } = MEMBER_SHAPES[type];
  return {
    op: 'add',
    type,
    name: numbered ? undefined : { text: draft.name },
    value: value ? { text: draft.value } : undefined,
  };
}
