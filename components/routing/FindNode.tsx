import { Anchor, Button, Group, Text, TextInput } from '@mantine/core';
import Link from 'next/link';
import { useState } from 'react';
import { Loaded } from '@/components/ui/Loaded';
import { Section } from '@/components/ui/Section';
import { links } from '@/lib/client/links';
import { useCluster } from '@/lib/client/use-clusters';
import { usePlacement } from '@/lib/client/use-placement';
import { useUrlState } from '@/lib/client/use-url-state';
import type { RoutingScheme } from '@/lib/model/routing';
import { useNodeAddress } from './use-node-address';

export function FindNode({ scheme, db }: { scheme: RoutingScheme; db: number | undefined }) {
  const { id } = useCluster();
  const addressOf = useNodeAddress();
  const [params, update] = useUrlState();
  const name = params.get('find');
  const [typed, setTyped] = useState(name ?? '');
  const placement = usePlacement(id, name ? { name, scheme } : null);
  return (
    <Section title="Which node holds a key?" hint="Any name, with the application's prefix. The key need not exist.">
      <form
        onSubmit={(event) => {
          event.preventDefault();
          update({ find: typed });
        }}
      >
        <Group gap="xs" mb={name ? 'sm' : 0}>
          <TextInput
            aria-label="Key to place"
            placeholder="session:42"
            flex={1}
            autoCapitalize="off"
            spellCheck={false}
            maxLength={1024}
            value={typed}
            onChange={({ currentTarget }) => setTyped(currentTarget.value)}
          />
          <Button type="submit" variant="default">
            Find node
          </Button>
        </Group>
      </form>
      {name && (
        <Loaded query={placement} height={22}>
          {({ node }) =>
            node && (
              <Text size="sm" role="status" style={{ overflowWrap: 'anywhere' }}>
                <Anchor component={Link} href={links.keys(id, { name, db })} ff="monospace" inherit>
                  {name}
                </Anchor>{' '}
                belongs on <b>{addressOf(node)}</b>.
              </Text>
            )
          }
        </Loaded>
      )}
    </Section>
  );
}
