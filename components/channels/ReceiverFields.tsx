import { NativeSelect, NumberInput, SimpleGrid, TagsInput, Textarea, TextInput } from '@mantine/core';
import { SecretInput } from '@/components/settings/SecretInput';
import { type ChannelDraft, type ChannelSecret, MailTls } from '@/lib/model/channel';
import { PairsInput } from './PairsInput';

interface ReceiverFieldsProps {
  draft: ChannelDraft;
  stored: ChannelSecret[];
  change: (changes: Partial<ChannelDraft>) => void;
}

const tlsChoices = [
  { value: 'auto', label: 'Automatic' },
  { value: 'starttls', label: 'STARTTLS' },
  { value: 'implicit', label: 'TLS from the start' },
  { value: 'none', label: 'None' },
];

/** The fields that depend on the channel's type. */
export function ReceiverFields({ draft, stored, change }: ReceiverFieldsProps) {
  const secret = (name: Exclude<ChannelSecret, 'headers'>, label: string) => (
    <SecretInput
      label={label}
      value={draft[name]}
      stored={stored.includes(name)}
      onChange={(value) => change({ [name]: name === 'url' || name === 'routingKey' ? value?.trim() : value })}
    />
  );
  const text = (name: 'host' | 'username' | 'from' | 'ca') => ({
    value: draft[name] ?? '',
    spellCheck: false,
    onChange: (event: { currentTarget: { value: string } }) => change({ [name]: event.currentTarget.value }),
  });
  const { type } = draft;

  if (type === 'email') {
    return (
      <>
        <SimpleGrid cols={{ base: 1, xs: 3 }} spacing="sm">
          <TextInput
            label="SMTP server"
            placeholder="smtp.example.com"
            required
            withAsterisk={false}
            {...text('host')}
          />
          <NumberInput
            label="Port"
            placeholder="587"
            hideControls
            value={draft.port ?? ''}
            onChange={(port) => change({ port: port === '' ? undefined : Number(port) })}
          />
          <NativeSelect
            label="Encryption"
            data={tlsChoices}
            value={draft.tls ?? 'auto'}
            onChange={({ currentTarget }) => change({ tls: MailTls.parse(currentTarget.value) })}
          />
        </SimpleGrid>
        <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="sm">
          <TextInput label="Username (optional)" autoComplete="off" {...text('username')} />
          {secret('password', 'Password')}
          <TextInput
            label="From"
            placeholder="cachescope@example.com"
            required
            withAsterisk={false}
            {...text('from')}
          />
          <TagsInput label="To" placeholder="Add an address" value={draft.to ?? []} onChange={(to) => change({ to })} />
        </SimpleGrid>
        {draft.tls !== 'none' && <Textarea label="CA certificate (optional, PEM)" rows={2} {...text('ca')} />}
      </>
    );
  }
  return (
    <>
      {type === 'pagerduty' && secret('routingKey', 'Integration key')}
      {secret('url', type === 'pagerduty' ? 'Events URL (optional)' : 'URL')}
      {type === 'webhook' && secret('secret', 'Signing secret (optional)')}
      {(type === 'webhook' || type === 'alertmanager') && (
        <PairsInput label="Headers" stored={stored.includes('headers')} onChange={(headers) => change({ headers })} />
      )}
      {type === 'alertmanager' && (
        <PairsInput label="Labels" initial={draft.labels} onChange={(labels) => change({ labels })} />
      )}
    </>
  );
}
