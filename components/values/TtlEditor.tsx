import { Button, TextInput } from '@mantine/core';
import { useState } from 'react';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import { formatDuration } from '@/lib/model/units';
import { ChangeForm } from './ChangeForm';
import { parseTtl, TTL_HINT } from './parse-ttl';
import { type KeyFormProps, useKeyChange } from './use-key-change';

export function TtlEditor(props: KeyFormProps) {
  const { send, form } = useKeyChange(props);
  const [written, setWritten] = useState('');
  const ttlSec = parseTtl(written);
  const remove = props.detail.ttlSec !== NEVER_EXPIRES && (
    <Button size="xs" variant="default" onClick={() => send({ ttlSec: NEVER_EXPIRES }, 'The key no longer expires')}>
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
      onSubmit={() => ttlSec !== null && send({ ttlSec }, `The key expires in ${formatDuration(ttlSec)}`)}
    >
      <TextInput
        label="Expire in"
        description={ttlSec === null ? TTL_HINT : `${formatDuration(ttlSec)} from now`}
        autoFocus
        autoComplete="off"
        value={written}
        onChange={(event) => setWritten(event.currentTarget.value)}
      />
    </ChangeForm>
  );
}
