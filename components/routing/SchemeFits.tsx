import { Badge, Group, Progress, Radio, Stack, Table, Text } from '@mantine/core';
import type { ComponentProps } from 'react';
import classes from '@/components/keyspace/keyspace.module.css';
import { Notice } from '@/components/ui/Notice';
import { Section } from '@/components/ui/Section';
import { useUrlState } from '@/lib/client/use-url-state';
import { type RoutingReply, type RoutingScheme, routingClients } from '@/lib/model/routing';
import { countOf, formatPercent } from '@/lib/model/units';
import { useNodeAddress } from './use-node-address';

type Finding = [tone: ComponentProps<typeof Notice>['tone'], text: string];

function findingOf(routing: RoutingReply, addressOf: (node: string) => string): Finding {
  const { verdict, configured, sampled, schemes } = routing;
  if (verdict === 'too-few') return ['info', `With ${countOf(sampled, 'key')}, the schemes cannot be told apart.`];
  const fitting = schemes.filter(({ fits }) => fits);
  const [best] = fitting;
  if (!best) {
    const reordered = schemes.find(({ order }) => order);
    const advice = reordered?.order
      ? `${reordered.scheme} would, with the servers in this order: ${reordered.order.map(addressOf).join(', ')}.`
      : 'The application may know the servers by other names, weigh them, or use another client.';
    return ['warning', `No scheme fits. ${advice}`];
  }
  const names = fitting.map(({ scheme }) => scheme);
  const found =
    verdict === 'tie'
      ? `${names.join(' and ')} fit equally well.`
      : `${best.scheme} fits: ${formatPercent(best.ratio)} of the sample is where it would put it.`;
  if (!configured) return ['info', `${found} Set the cluster's routing, and new keys go to the right node.`];
  return names.includes(configured) ? ['good', found] : ['warning', `${found} But the settings say ${configured}.`];
}

export function SchemeFits({ routing, scheme }: { routing: RoutingReply; scheme: RoutingScheme | null }) {
  const [, update] = useUrlState();
  const [tone, finding] = findingOf(routing, useNodeAddress());
  const servers = routing.servers.map(({ name, weight }) => (weight === 1 ? name : `${name} (weight ${weight})`));
  return (
    <Section
      title="Routing scheme"
      hint={`Each is tried on ${countOf(routing.sampled, 'key')} of the scan. Choose one to see what follows from it.`}
    >
      <Stack gap="sm">
        <Notice tone={tone}>{finding}</Notice>
        <Table className={classes.table} verticalSpacing={6}>
          <Table.Thead>
            <Table.Tr>
              <Table.Th>Scheme</Table.Th>
              <Table.Th data-numeric>Keys in place</Table.Th>
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {routing.schemes.map((fit) => (
              <Table.Tr key={fit.scheme}>
                <Table.Td>
                  <Group gap="0 0.5rem">
                    <Radio
                      name="scheme"
                      size="xs"
                      styles={{ label: { fontSize: 'var(--mantine-font-size-sm)' } }}
                      label={fit.scheme}
                      checked={fit.scheme === scheme}
                      onChange={() => update({ scheme: fit.scheme, page: null })}
                    />
                    {fit.scheme === routing.configured && (
                      <Badge size="xs" variant="light">
                        Set
                      </Badge>
                    )}
                    <Text span size="xs" c="dimmed" visibleFrom="sm">
                      {routingClients[fit.scheme]}
                    </Text>
                  </Group>
                </Table.Td>
                <Table.Td w={140}>
                  <div className={classes.share}>
                    <Progress
                      aria-hidden
                      value={(fit.ratio ?? 0) * 100}
                      color={fit.fits ? undefined : 'gray'}
                      size="sm"
                    />
                    {formatPercent(fit.ratio)}
                  </div>
                </Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
        <Text size="xs" c="dimmed">
          Servers as they are hashed, in order: {servers.join(', ')}
        </Text>
      </Stack>
    </Section>
  );
}
