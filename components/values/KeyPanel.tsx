import { Stack } from '@mantine/core';
import { CopyPlus, EyeOff, Pencil, TextCursorInput, Timer } from 'lucide-react';
import { KeyMeaningFacts } from '@/components/frameworks/KeyMeaningFacts';
import { KeyPlacement } from '@/components/routing/KeyPlacement';
import { ConsumerGroups } from '@/components/streams/ConsumerGroups';
import { Empty } from '@/components/ui/Empty';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { useCluster } from '@/lib/client/use-clusters';
import { rawValueUrl } from '@/lib/client/use-key';
import { useWhyNotChange } from '@/lib/client/use-session';
import type { CopyKind } from '@/lib/model/key-copy';
import type { KeyDetail } from '@/lib/model/key-detail';
import { isSingleValue, typeTitleOf } from '@/lib/model/key-types';
import type { KeyQuery } from '@/lib/model/keys';
import { CollectionType } from '@/lib/model/members';
import { CopyForm } from './CopyForm';
import { CopyText } from './CopyText';
import { KeyActions } from './KeyActions';
import { KeyFacts } from './KeyFacts';
import type { MemberTask } from './MemberEditor';
import { MemberTable } from './MemberTable';
import { NestedViewer } from './NestedViewer';
import { SetBits } from './SetBits';
import { TtlEditor } from './TtlEditor';
import { ValueEditor } from './ValueEditor';
import type { Override } from './ValueViewer';
import classes from './values.module.css';

/** The one change that is being written. */
export type Editing = KeyTask | MemberTask | null;
type KeyTask = 'value' | 'ttl' | CopyKind;

const isKeyTask = (editing: Editing): editing is KeyTask =>
  editing === 'value' || editing === 'ttl' || editing === 'rename' || editing === 'copy';

interface KeyPanelProps {
  detail: KeyDetail;
  query: KeyQuery;
  editing: Editing;
  onEdit: (editing: Editing) => void;
  override: Override;
  reloading: boolean;
  onReload: () => void;
  onDeleted: () => void;
}

export function KeyPanel({ editing, onEdit, override, ...actions }: KeyPanelProps) {
  const { detail, query } = actions;
  const cluster = useCluster();
  const whyNot = useWhyNotChange(cluster) ?? (editing ? 'Finish or cancel the open change first.' : null);
  const here = { id: detail.id, node: detail.node, db: query.db };
  const rawUrl = rawValueUrl(cluster.id, here);
  const form = { detail, db: query.db, onClose: () => onEdit(null) };
  const button = { size: 'xs', variant: 'default', whyNot };
  return (
    <Stack gap="md">
      <div className={classes.heading}>
        <h3>{detail.name}</h3>
        <CopyText label="Copy name" text={detail.wholeName ?? detail.name} />
      </div>
      <KeyFacts detail={detail} db={query.db} />
      <KeyPlacement keyId={detail.id} holders={detail.nodes} />
      <KeyMeaningFacts meaning={detail.meaning} />
      {!isKeyTask(editing) && (
        <KeyActions {...actions}>
          {isSingleValue(detail.type) && !detail.notShown && (
            <GuardedButton {...button} leftSection={<Pencil size={14} aria-hidden />} onClick={() => onEdit('value')}>
              Edit value
            </GuardedButton>
          )}
          <GuardedButton {...button} leftSection={<Timer size={14} aria-hidden />} onClick={() => onEdit('ttl')}>
            Change TTL
          </GuardedButton>
          <GuardedButton
            {...button}
            leftSection={<TextCursorInput size={14} aria-hidden />}
            onClick={() => onEdit('rename')}
          >
            Rename
          </GuardedButton>
          <GuardedButton {...button} leftSection={<CopyPlus size={14} aria-hidden />} onClick={() => onEdit('copy')}>
            Duplicate
          </GuardedButton>
        </KeyActions>
      )}
      {editing === 'ttl' && <TtlEditor {...form} />}
      {(editing === 'rename' || editing === 'copy') && <CopyForm {...form} kind={editing} />}
      {detail.bits && editing !== 'value' && <SetBits bits={detail.bits} />}
      {detail.type === 'stream' && <ConsumerGroups query={here} />}
      {editing === 'value' ? (
        <ValueEditor {...form} rawUrl={rawUrl} />
      ) : CollectionType.safeParse(detail.type).success ? (
        <MemberTable
          query={here}
          value={detail.value}
          whyNot={whyNot}
          task={isKeyTask(editing) ? null : editing}
          onTask={onEdit}
        />
      ) : detail.notShown ? (
        <Empty icon={EyeOff} title={`This ${typeTitleOf(detail.type ?? 'value')} cannot be shown`}>
          {detail.notShown}
        </Empty>
      ) : (
        <NestedViewer source={{ ...here, as: override.as }} value={detail.value} rawUrl={rawUrl} override={override} />
      )}
    </Stack>
  );
}
