import { NativeSelect, TextInput } from '@mantine/core';
import { TopicKind } from '@/lib/model/pubsub';
import { kindTitles, type TopicDraft } from './topic';

interface TopicFieldsProps {
  kinds: TopicKind[];
  draft: TopicDraft;
  onChange: (draft: TopicDraft) => void;
}

export function TopicFields({ kinds, draft, onChange }: TopicFieldsProps) {
  return (
    <>
      <NativeSelect
        size="xs"
        aria-label="Kind"
        data={kinds.map((value) => ({ value, label: kindTitles[value] }))}
        value={draft.kind}
        onChange={(event) => onChange({ ...draft, kind: TopicKind.parse(event.currentTarget.value) })}
      />
      <TextInput
        size="xs"
        flex="1 1 160px"
        aria-label="Name"
        placeholder={draft.kind === 'pattern' ? 'orders:*' : 'orders:paid'}
        autoComplete="off"
        spellCheck={false}
        value={draft.text}
        onChange={(event) => onChange({ kind: draft.kind, text: event.currentTarget.value })}
      />
    </>
  );
}
