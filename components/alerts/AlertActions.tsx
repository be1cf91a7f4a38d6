import { Button, Group, Menu, Text } from '@mantine/core';
import { BellOff, Check } from 'lucide-react';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { useAlertAction } from '@/lib/client/use-alerts';
import { useWhyNotChange } from '@/lib/client/use-session';
import type { Alert } from '@/lib/model/alert';

const silences = { '15 minutes': 900, '1 hour': 3600, '4 hours': 14_400, '1 day': 86_400, '1 week': 604_800 };

export function AlertActions({ alert }: { alert: Alert }) {
  const action = useAlertAction(alert.id);
  // These change no cache, so read-only mode allows them.
  const whyNot = useWhyNotChange({ readOnly: false });
  const firing = alert.state === 'firing';
  const silenced = (alert.silencedUntil ?? 0) > Date.now();
  const silenceLook = { size: 'xs', variant: 'default', leftSection: <BellOff size={14} /> };
  return (
    <Group gap="xs">
      {action.error && (
        <Text size="sm" c="var(--critical)" role="alert">
          {action.error.message}
        </Text>
      )}
      {firing && (
        <GuardedButton
          size="xs"
          // Where there is a remedy, that is the main action.
          variant={alert.diagnosis ? 'default' : 'filled'}
          leftSection={<Check size={14} />}
          whyNot={whyNot ?? (alert.acknowledged ? 'It is acknowledged.' : null)}
          onClick={() => action.mutate('acknowledge')}
        >
          Acknowledge
        </GuardedButton>
      )}
      {(silenced || (firing && whyNot)) && (
        <GuardedButton {...silenceLook} whyNot={whyNot} onClick={() => action.mutate('end-silence')}>
          {silenced ? 'End the silence' : 'Silence…'}
        </GuardedButton>
      )}
      {firing && !silenced && !whyNot && (
        <Menu position="bottom-end">
          <Menu.Target>
            <Button {...silenceLook}>Silence…</Button>
          </Menu.Target>
          <Menu.Dropdown>
            <Menu.Label>Send nothing for this rule here, for</Menu.Label>
            {Object.entries(silences).map(([label, silenceSec]) => (
              <Menu.Item key={label} onClick={() => action.mutate({ silenceSec })}>
                {label}
              </Menu.Item>
            ))}
          </Menu.Dropdown>
        </Menu>
      )}
    </Group>
  );
}
