import { NEVER_EXPIRES } from '@/lib/model/keys';
import { formatDuration } from '@/lib/model/units';
import { TtlForm } from './TtlForm';
import { type KeyFormProps, useKeyChange } from './use-key-change';

export function TtlEditor(props: KeyFormProps) {
  const { send, form } = useKeyChange(props);
  const set = (ttlSec: number) =>
    send(
      { ttlSec },
      ttlSec === NEVER_EXPIRES ? 'The key no longer expires' : `The key expires in ${formatDuration(ttlSec)}`,
    );
  return <TtlForm {...form} label="Expire in" expires={props.detail.ttlSec !== NEVER_EXPIRES} onSet={set} />;
}
