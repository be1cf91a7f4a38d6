import type { CollectionType } from '@/lib/model/members';
import { ExactTextarea } from './ExactTextarea';
import { MEMBER_SHAPES, type MemberDraft } from './member-shapes';

interface MemberFieldsProps {
  type: CollectionType;
  draft: MemberDraft;
  onChange: (draft: MemberDraft) => void;
}

/** The parts of a new member. */
export function MemberFields({ type, draft, onChange }: MemberFieldsProps) {
  const shape = MEMBER_SHAPES[type];
  return (
    <>
      {!shape.numbered && (
        <ExactTextarea
          label={shape.name}
          rows={1}
          value={draft.name}
          onChange={(name) => onChange({ ...draft, name })}
        />
      )}
      {shape.value && (
        <ExactTextarea
          label={shape.value}
          description={shape.hint}
          rows={type === 'zset' ? 1 : 4}
          value={draft.value}
          onChange={(value) => onChange({ ...draft, value })}
        />
      )}
    </>
  );
}
