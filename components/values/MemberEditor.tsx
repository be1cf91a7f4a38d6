import { Code, Text } from '@mantine/core';
import { useState } from 'react';
import { Confirmation } from '@/components/ui/Confirmation';
import { Notice } from '@/components/ui/Notice';
import { useCluster } from '@/lib/client/use-clusters';
import { useReadAgain, useWriteMember } from '@/lib/client/use-key-write';
import type { MemberWrite } from '@/lib/model/key-write';
import { type KeyQuery, NEVER_EXPIRES } from '@/lib/model/keys';
import type { Cell, Member, MemberPage } from '@/lib/model/members';
import { ChangeForm } from './ChangeForm';
import { ExactTextarea } from './ExactTextarea';
import { followMember, identityOf } from './follow-member';
import { MemberFields } from './MemberFields';
import { additionOf, MEMBER_SHAPES } from './member-shapes';
import { TtlForm } from './TtlForm';
import { ValueFile } from './ValueFile';
import classes from './values.module.css';

export type MemberTask =
  | { op: 'add' }
  | {
      op: 'edit' | 'remove' | 'expire';
      member: Member;
      /** All of a value that its cell holds only the start of. */
      text?: string | null;
    };

interface MemberEditorProps {
  query: KeyQuery;
  page: MemberPage;
  task: MemberTask;
  onClose: () => void;
  onSaved?: () => void;
}

const nameOf = ({ name, ref }: Member) => (name.base64 === null ? { ref } : { name: { base64: name.base64 } });
const asRead = (cell: Cell | null) =>
  cell?.base64 == null ? { wasDigest: cell?.digest } : { was: { base64: cell.base64 } };

/** null where saving text would damage the value. */
function textOf(task: MemberTask): string | null {
  if (task.op === 'add') return '';
  const { text, binary, decoded, truncated } = task.member.value ?? task.member.name;
  return task.text ?? (binary || decoded || truncated ? null : text);
}

export function MemberEditor({ query, page, task, onClose, onSaved }: MemberEditorProps) {
  const cluster = useCluster();
  const request = useWriteMember(cluster.id, query);
  const readAgain = useReadAgain(cluster.id);
  const [chosenOn] = useState(page);
  const { type } = chosenOn;
  const shape = MEMBER_SHAPES[type];
  const isText = textOf(task) !== null;
  const [draft, setDraft] = useState({ name: '', value: textOf(task) ?? '' });
  const [file, setFile] = useState<string | null>(null);
  const send = (change: MemberWrite) =>
    request.mutate(change, {
      onSuccess() {
        onClose();
        onSaved?.();
      },
    });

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
  if (task.op === 'expire') {
    return (
      <TtlForm
        label={<>Expire {name} in</>}
        expires={member.ttlSec !== NEVER_EXPIRES}
        request={request}
        onCancel={onClose}
        onSet={(ttlSec) => send({ op: 'expire', type, ...nameOf(member), ttlSec })}
      />
    );
  }
  if (task.op === 'remove') {
    const was = asRead(type === 'stream' ? null : member.value);
    return (
      <div className={classes.confirmation}>
        <Confirmation
          action="Remove member"
          request={request}
          onCancel={onClose}
          onConfirm={() =>
            request.mutate(
              { op: 'remove', type, ...nameOf(member), ...was },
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
  const value = file !== null ? { base64: file } : isText ? { text: draft.value } : undefined;
  return (
    <ChangeForm
      label="Edit a member"
      action="Save"
      ready={current !== null && value !== undefined}
      request={request}
      onCancel={onClose}
      onReadAgain={readAgain}
      onSubmit={() => send({ op: 'edit', type, ...nameOf(target), value, ...asRead(target.value) })}
    >
      {isText ? (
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
          rows={type === 'zset' ? 1 : draft.value.length > 300 ? 12 : 4}
          autoFocus
          value={draft.value}
          onChange={(value) => setDraft({ ...draft, value })}
        />
      ) : (
        <>
          <Notice>This value is too large, or not plain text, so only its raw bytes can be replaced.</Notice>
          <ValueFile label="Replace the bytes with a file's" onChange={setFile} />
        </>
      )}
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
      {request.isIdle && identityOf(target.value) !== identityOf(member.value) && (
        <Notice tone="warning">It is now as shown below. Saving replaces it.</Notice>
      )}
    </ChangeForm>
  );
}
