import { ActionIcon, Group, Text, Tooltip } from '@mantine/core';
import { LogOut, UserRound } from 'lucide-react';
import { useLogOut } from '@/lib/client/use-login';
import { useSession } from '@/lib/client/use-session';

/** Who is logged in, and as what. Nothing while logins are off. */
export function Account() {
  const session = useSession().data;
  const logOut = useLogOut();
  if (!session || session.login === 'none') return null;
  const { name, role } = session.actor;
  return (
    <Group gap={6} wrap="nowrap" w="100%">
      <UserRound size={14} aria-hidden style={{ flex: 'none' }} />
      <Text size="xs" flex={1} truncate title={`${name} · ${role}`}>
        {name} · {role}
      </Text>
      {session.login === 'password' && (
        <Tooltip label="Log out">
          <ActionIcon variant="default" aria-label="Log out" onClick={() => logOut.mutate()}>
            <LogOut size={14} />
          </ActionIcon>
        </Tooltip>
      )}
    </Group>
  );
}
