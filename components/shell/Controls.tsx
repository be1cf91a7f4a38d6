import { ActionIcon, Group, Text, Tooltip, useComputedColorScheme, useMantineColorScheme } from '@mantine/core';
import { Moon, Pause, Play, Sun } from 'lucide-react';
import { Account } from '@/components/login/Account';
import { setPaused, useLive } from '@/lib/client/live';
import { useSession } from '@/lib/client/use-session';
import { formatDuration, formatMillis } from '@/lib/model/units';
import { ReadOnlyMark } from './ReadOnlyMark';
import classes from './shell.module.css';

const linkLabels = { connecting: 'Connecting', open: 'Live', lost: 'Offline' };

export function Controls() {
  const session = useSession().data;
  const link = useLive((live) => live.link);
  const paused = useLive((live) => live.paused);
  const { setColorScheme } = useMantineColorScheme();
  const dark = useComputedColorScheme() === 'dark';
  const pauseLabel = paused ? 'Resume live updates' : 'Pause live updates';
  const schemeLabel = dark ? 'Switch to light' : 'Switch to dark';
  const flowing = link === 'open' && !paused;
  const pollMs = session?.pollMs ?? 0;
  return (
    <div className={classes.controls}>
      {session?.readOnly && <ReadOnlyMark />}
      <Account />
      <Group gap={4} wrap="nowrap" w="100%">
        <span className={classes.pulse} data-flowing={flowing} />
        <Text size="xs" c="dimmed" flex={1}>
          {paused && link === 'open' ? 'Paused' : linkLabels[link]}
          {flowing && session && `, every ${pollMs % 1000 ? formatMillis(pollMs) : formatDuration(pollMs / 1000)}`}
        </Text>
        <Tooltip label={pauseLabel}>
          <ActionIcon variant="default" aria-label={pauseLabel} onClick={() => setPaused(!paused)}>
            {paused ? <Play size={14} /> : <Pause size={14} />}
          </ActionIcon>
        </Tooltip>
        <Tooltip label={schemeLabel}>
          <ActionIcon
            variant="default"
            aria-label={schemeLabel}
            onClick={() => setColorScheme(dark ? 'light' : 'dark')}
          >
            {dark ? <Sun size={14} /> : <Moon size={14} />}
          </ActionIcon>
        </Tooltip>
      </Group>
    </div>
  );
}
