import { Code, Text } from '@mantine/core';
import { useState } from 'react';
import { Confirmation } from '@/components/ui/Confirmation';
import { Notice } from '@/components/ui/Notice';
import { useCluster } from '@/lib/client/use-clusters';
import { useReadAgain, useWriteMember } from '@/lib/client/use-key-write';
import type { KeyQuery } from '@/lib/model/keys';
import type { Cell, Member, MemberChange, MemberPage } from '@/lib/model/members';
import { ChangeForm } from './ChangeForm';
import { ExactTextarea } from './ExactTextarea';
import { followMember } from './follow-member';
import { MemberFields } from './MemberFields';
import { additionOf, MEMBER_SHAPES } from './member-shapes';
import classes from './values.module.css';

export type MemberTask = { op: 'add' } | { op: 'edit' | 'remove'; member: Member };

interface MemberEditorProps {
  query: KeyQuery;
  page: MemberPage;
  task: MemberTask;
  onClose: () => void;
}

const bytesOf = (cell: Cell | null) => (cell?.base64 == null ? undefined : { base64: cell.base64 });

export function MemberEditor({ query, page, task, onClose }: MemberEditorProps) {
  const cluster = useCluster();
  const request = useWriteMember(cluster.id, query);
  const readAgain = useReadAgain(cluster.id);
  const [chosenOn] = useState(page);
  const { type } = chosenOn;
  const shape = MEMBER_SHAPES[type];
  const [draft, setDraft] = useState({
    name: '',
    value: task.op === 'add' ? '' : (task.member.value ?? task.member.name).text,
  });
  const send = (change: MemberChange) => request.mutate(change, { onSuccess: onClose });

  if (task.op === 'add') {
    return (
      <ChangeForm
        label="Add a member"
        action="Add"
        request={request}
        onCancel={onClose}
        onSubmit={() => send(additionOf(type, draft))}
      >
        <MemberFields type={type} draft={draft} onChange={setDraft} />
      </ChangeForm>
    );
  }
  const { member } = task;
  const current = task.op === 'edit' ? followMember(member, chosenOn, page) : member;
  const name = <Code>{(current ?? member).name.text.slice(0, 80)}</Code>;
  if (task.op === 'remove') {
    const was = type === 'stream' ? undefined : bytesOf(member.value);
    return (
      <div className={classes.confirmation}>
        <Confirmation
          action="Remove member"
          request={request}
          onCancel={onClose}
          onConfirm={() =>
            request.mutate(
              { op: 'remove', type, name: bytesOf(member.name), was },
              { onSuccess: onClose, onError: readAgain },
            )
          }
        >
          <Text size="sm">
            Remove {shape.name.toLowerCase()} {name}? This cannot be undone.
            {page.total === 1 && type !== 'stream' && ' It is the last one, so the key goes with it.'}
          </Text>
        </Confirmation>
      </div>
    );
  }
  const target = current ?? member;
  const was = bytesOf(target.value) ?? bytesOf(member.value);
  return (
    <ChangeForm
      label="Edit a member"
      action="Save"
      ready={current !== null}
      request={request}
      onCancel={onClose}
      onReadAgain={readAgain}
      onSubmit={() => send({ op: 'edit', type, name: bytesOf(target.name), value: { text: draft.value }, was })}
    >
      <ExactTextarea
        label={
          shape.value ? (
            <>
              {shape.value} of {name}
            </>
          ) : (
            shape.name
          )
        }
        rows={type === 'zset' ? 1 : 4}
        autoFocus
        value={draft.value}
        onChange={(value) => setDraft({ ...draft, value })}
      />
      {current === null && (
        <Notice tone="warning">
          What you were editing has changed, gone or left this page, so there is nothing here to save it to. Copy your
          text, cancel, and choose a row again.
        </Notice>
      )}
      {target.name.base64 !== member.name.base64 && (
        <Notice tone="warning">
          The list has shifted: this element has moved from index {member.name.text} to {target.name.text}.
        </Notice>
      )}
      {request.isIdle && target.value?.base64 !== member.value?.base64 && (
        <Notice tone="warning">It is now as shown below. Saving replaces it.</Notice>
      )}
    </ChangeForm>
  );
}
