import { Checkbox, NumberInput, SimpleGrid, Stack, Textarea, TextInput } from '@mantine/core';
import type { ClusterDraft, ClusterEntry } from '@/lib/model/cluster-draft';
import { SecretInput } from './SecretInput';

interface ClusterOptionsProps {
  draft: ClusterDraft;
  secrets: ClusterEntry['secrets'];
  change: (changes: Partial<ClusterDraft>) => void;
}

const PEM = '-----BEGIN CERTIFICATE-----';
const columns = { base: 1, xs: 2 };

export function ClusterOptions({ draft, secrets, change }: ClusterOptionsProps) {
  const { tls, sentinel } = draft;
  return (
    <Stack gap="sm">
      <SimpleGrid cols={columns} spacing="sm">
        <TextInput
          label="User name"
          autoComplete="off"
          value={draft.username ?? ''}
          onChange={({ currentTarget }) => change({ username: currentTarget.value })}
        />
        <SecretInput
          label="Password"
          value={draft.password}
          stored={secrets.includes('password')}
          onChange={(password) => change({ password })}
        />
      </SimpleGrid>
      <Checkbox
        label="Connect with TLS"
        checked={Boolean(tls)}
        onChange={() => change({ tls: tls ? undefined : {} })}
      />
      {tls && (
        <SimpleGrid cols={columns} spacing="sm">
          <Textarea
            label="Private CA"
            placeholder={PEM}
            rows={3}
            value={tls.ca ?? ''}
            onChange={({ currentTarget }) => change({ tls: { ...tls, ca: currentTarget.value } })}
          />
          <Stack gap="xs">
            <TextInput
              label="Name on the certificate"
              placeholder="If not the host's"
              value={tls.servername ?? ''}
              onChange={({ currentTarget }) => change({ tls: { ...tls, servername: currentTarget.value } })}
            />
            <Checkbox
              label="Trust any certificate (unsafe)"
              checked={tls.insecure ?? false}
              onChange={() => change({ tls: { ...tls, insecure: !tls.insecure } })}
            />
          </Stack>
          <Textarea
            label="Client certificate"
            placeholder={PEM}
            rows={3}
            value={tls.cert ?? ''}
            onChange={({ currentTarget }) => change({ tls: { ...tls, cert: currentTarget.value } })}
          />
          <SecretInput
            label="Client key"
            multiline
            value={tls.key}
            stored={secrets.includes('tls.key')}
            onChange={(key) => change({ tls: { ...tls, key } })}
          />
        </SimpleGrid>
      )}
      {draft.engine !== 'memcached' && (
        <SimpleGrid cols={columns} spacing="sm">
          <NumberInput
            label="Redis database"
            placeholder="0"
            min={0}
            allowDecimal={false}
            hideControls
            value={draft.db ?? ''}
            onChange={(db) => change({ db: typeof db === 'number' ? db : undefined })}
          />
          <TextInput
            label="Sentinel master name"
            placeholder="Only if the servers are Sentinels"
            value={sentinel?.master ?? ''}
            onChange={({ currentTarget: { value } }) =>
              change({ sentinel: value ? { ...sentinel, master: value } : undefined })
            }
          />
          {sentinel && (
            <>
              <TextInput
                label="Sentinels' user name"
                value={sentinel.username ?? ''}
                onChange={({ currentTarget }) => change({ sentinel: { ...sentinel, username: currentTarget.value } })}
              />
              <SecretInput
                label="Sentinels' password"
                value={sentinel.password}
                stored={secrets.includes('sentinel.password')}
                onChange={(password) => change({ sentinel: { ...sentinel, password } })}
              />
            </>
          )}
        </SimpleGrid>
      )}
    </Stack>
  );
}
