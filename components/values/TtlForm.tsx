import { Button, TextInput } from '@mantine/core';
import { type ComponentProps, type ReactNode, useState } from 'react';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import { formatDuration } from '@/lib/model/units';
import { ChangeForm } from './ChangeForm';
import { parseTtl, TTL_HINT } from './parse-ttl';

interface TtlFormProps extends Pick<ComponentProps<typeof ChangeForm>, 'request' | 'onCancel' | 'onReadAgain'> {
  label: ReactNode;
  /** Whether there is a TTL to remove. */
  expires: boolean;
  onSet: (ttlSec: number) => void;
}

/** The TTL of a key or of a hash's field. */
export function TtlForm({ label, expires, onSet, ...form }: TtlFormProps) {
  const [written, setWritten] = useState('');
  const ttlSec = parseTtl(written);
  const remove = expires && (
    <Button size="xs" variant="default" onClick={() => onSet(NEVER_EXPIRES)}>
      Remove TTL
    </Button>
  );
  return (
    <ChangeForm
      {...form}
      label="Change the TTL"
      action="Set TTL"
      ready={ttlSec !== null}
      otherAction={remove}
      onSubmit={() => ttlSec !== null && onSet(ttlSec)}
    >
      <TextInput
        label={label}
        description={ttlSec === null ? TTL_HINT : `${formatDuration(ttlSec)} from now`}
        autoFocus
        autoComplete="off"
        value={written}
        onChange={(event) => setWritten(event.currentTarget.value)}
      />
    </ChangeForm>
  );
}
