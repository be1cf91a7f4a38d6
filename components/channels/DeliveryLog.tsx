import { Badge, Button, Table, Text } from '@mantine/core';
import { useState } from 'react';
import { Empty } from '@/components/ui/Empty';
import { Loaded } from '@/components/ui/Loaded';
import { Section } from '@/components/ui/Section';
import { formatMoment } from '@/components/ui/time';
import { useDeliveries } from '@/lib/client/use-channels';
import type { Delivery } from '@/lib/model/channel';

const FIRST_ROWS = 10;
const colors = { delivered: undefined, retrying: 'yellow', failed: 'red', dropped: 'red' };

const row = ({ id, time, channel, subject, outcome, attempts, detail }: Delivery) => (
  <Table.Tr key={id}>
    <Table.Td pl={0} visibleFrom="sm">
      {formatMoment(time)}
    </Table.Td>
    <Table.Td visibleFrom="sm">{channel}</Table.Td>
    <Table.Td pl={0}>
      <Text size="xs" c="dimmed" hiddenFrom="sm">
        {formatMoment(time)} · {channel}
      </Text>
      {subject}
      <Text size="xs" c="dimmed">
        {detail} {attempts > 1 && `Tried ${attempts} times.`}
      </Text>
    </Table.Td>
    <Table.Td pr={0} ta="right">
      <Badge variant={colors[outcome] ? 'light' : 'default'} color={colors[outcome]}>
        {outcome}
      </Badge>
    </Table.Td>
  </Table.Tr>
);

export function DeliveryLog() {
  const [showAll, setShowAll] = useState(false);
  return (
    <Section title="Delivery log" hint="A line a message, the latest first.">
      <Loaded query={useDeliveries()} height={120}>
        {({ deliveries }) =>
          deliveries.length === 0 ? (
            <Empty title="Nothing has been sent yet" />
          ) : (
            <>
              <Table borderColor="var(--line)" layout="fixed" style={{ overflowWrap: 'anywhere' }}>
                <Table.Thead>
                  <Table.Tr>
                    <Table.Th w={140} pl={0} visibleFrom="sm">
                      Time
                    </Table.Th>
                    <Table.Th w={130} visibleFrom="sm">
                      Channel
                    </Table.Th>
                    <Table.Th pl={0}>Message</Table.Th>
                    <Table.Th w={110} pr={0} ta="right">
                      Outcome
                    </Table.Th>
                  </Table.Tr>
                </Table.Thead>
                <Table.Tbody>{deliveries.slice(0, showAll ? undefined : FIRST_ROWS).map(row)}</Table.Tbody>
              </Table>
              {!showAll && deliveries.length > FIRST_ROWS && (
                <Button size="xs" variant="subtle" onClick={() => setShowAll(true)}>
                  Show all {deliveries.length}
                </Button>
              )}
            </>
          )
        }
      </Loaded>
    </Section>
  );
}
