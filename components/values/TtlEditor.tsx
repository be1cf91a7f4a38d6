import { Notice } from '@/components/ui/Notice';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import { formatDuration } from '@/lib/model/units';
import { ttlWarningOf } from './rails-facts';
import { TtlForm } from './TtlForm';
import { type KeyFormProps, useKeyChange } from './use-key-change';

export function TtlEditor(props: KeyFormProps) {
  const { send, form } = useKeyChange(props);
  const set = (ttlSec: number) =>
    send(
      { ttlSec },
      ttlSec === NEVER_EXPIRES ? 'The key no longer expires' : `The key expires in ${formatDuration(ttlSec)}`,
    );
  const { ttlSec, value } = props.detail;
  const warning = value.rails && ttlWarningOf(value.rails);
  return (
    <>
      {warning && <Notice tone="warning">{warning}</Notice>}
      <TtlForm {...form} label="Expire in" expires={ttlSec !== NEVER_EXPIRES} onSet={set} />
    </>
  );
}
