import type { CollectionType, MemberChange } from '@/lib/model/members';

interface MemberShape {
  /** The headings of a member's two parts; a set's members have one. */
  name: string;
  value: string | null;
  /** Whether the server, not the reader, gives a new member its name. */
  numbered?: true;
  hint?: string;
}

export const MEMBER_SHAPES: Record<CollectionType, MemberShape> = {
  hash: { name: 'Field', value: 'Value' },
  list: { name: 'Index', value: 'Value', numbered: true, hint: 'A new element goes to the end' },
  set: { name: 'Member', value: null },
  zset: { name: 'Member', value: 'Score' },
  stream: { name: 'Id', value: 'Fields', numbered: true, hint: 'A JSON object of strings: {"event": "paid"}' },
};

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
