import { Group, Switch, Text } from '@mantine/core';
import { useEffect, useState } from 'react';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { links } from '@/lib/client/links';
import { canNotify, chooseNotifications, notify, wantsNotifications } from './browser-notifications';

export function NotificationSwitch() {
  const [on, setOn] = useState(false);
  const [note, setNote] = useState('');
  useEffect(() => setOn(wantsNotifications()), []);
  const choose = async (wanted: boolean) => {
    if (!canNotify()) return setNote('This browser offers no notifications here. They need HTTPS or localhost.');
    const allowed = await chooseNotifications(wanted);
    setOn(allowed);
    setNote(wanted && !allowed ? 'The browser blocks notifications. Allow them in its settings for this site.' : '');
  };
  const sendTest = () => {
    const sent = notify(
      'Cachescope',
      'Alerts will look like this while a tab is open.',
      `test ${Date.now()}`,
      links.alerts(),
    );
    setNote(sent ? "Sent. If nothing appeared, check the system's notification settings." : 'The browser refused it.');
  };
  return (
    <div>
      <Group gap="sm">
        <Switch label="Notify in this browser" checked={on} onChange={(event) => void choose(event.target.checked)} />
        <GuardedButton
          size="xs"
          variant="default"
          whyNot={on ? null : 'Turn notifications on first.'}
          onClick={sendTest}
        >
          Send a test
        </GuardedButton>
      </Group>
      <Text size="xs" c="dimmed" maw={290} aria-live="polite">
        {note}
      </Text>
    </div>
  );
}
