import { Anchor, Pagination, Table, Text } from '@mantine/core';
import { CircleCheck } from 'lucide-react';
import Link from 'next/link';
import { formatKeyName } from '@/components/keys/keys-view';
import classes from '@/components/keyspace/keyspace.module.css';
import { Empty } from '@/components/ui/Empty';
import { type Fact, Facts } from '@/components/ui/Facts';
import { Loaded } from '@/components/ui/Loaded';
import { Section } from '@/components/ui/Section';
import { links } from '@/lib/client/links';
import { useCluster } from '@/lib/client/use-clusters';
import { useMisplaced } from '@/lib/client/use-placement';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Job } from '@/lib/model/job';
import type { MisplacedReply, RoutingScheme } from '@/lib/model/routing';
import { countOf, formatBytes, formatCount, formatPercent } from '@/lib/model/units';
import { useNodeAddress } from './use-node-address';

const PAGE_KEYS = 25;

function factsOf({ total, checked, nodes }: MisplacedReply, addressOf: (node: string) => string): Fact[] {
  return [
    {
      label: 'Misplaced',
      value: formatCount(total),
      note: `${formatPercent(total / checked)} of ${countOf(checked, 'key')}`,
    },
    ...nodes.map(({ id, keys, misplaced }) => ({
      label: `On ${addressOf(id)}`,
      value: formatCount(misplaced),
      note: `of ${countOf(keys, 'key')}`,
    })),
  ];
}

export function MisplacedKeys({ scan, scheme, db }: { scan: Job; scheme: RoutingScheme; db: number | undefined }) {
  const cluster = useCluster();
  const addressOf = useNodeAddress();
  const [params, update] = useUrlState();
  const page = Math.max(1, Math.trunc(Number(params.get('page'))) || 1);
  const misplaced = useMisplaced(scan, { scheme, offset: (page - 1) * PAGE_KEYS, limit: PAGE_KEYS });
  const linkTo = (key: string, at: string) => links.keys(cluster.id, { ...Object.fromEntries(params), db, key, at });

  const contents = (reply: MisplacedReply) => (
    <>
      <Facts large facts={factsOf(reply, addressOf)} />
      <Table.ScrollContainer minWidth={560} type="native">
        <Table className={classes.table} verticalSpacing={4}>
          <Table.Thead>
            <Table.Tr>
              <Table.Th>Key</Table.Th>
              <Table.Th>Is on</Table.Th>
              <Table.Th>Belongs on</Table.Th>
              <Table.Th data-numeric>Size</Table.Th>
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {reply.keys.map(({ id, name, node, home, alsoAtHome, bytes }) => (
              <Table.Tr key={`${node} ${id}`}>
                <Table.Td>
                  <Anchor
                    component={Link}
                    href={linkTo(id, node)}
                    scroll={false}
                    size="sm"
                    lineClamp={2}
                    className={classes.name}
                  >
                    {formatKeyName(name)}
                  </Anchor>
                </Table.Td>
                <Table.Td>{addressOf(node)}</Table.Td>
                <Table.Td>
                  {addressOf(home)}
                  {alsoAtHome && (
                    <Text span inherit c="dimmed">
                      , which has a copy
                    </Text>
                  )}
                </Table.Td>
                <Table.Td data-numeric>{formatBytes(bytes)}</Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      </Table.ScrollContainer>
      {(reply.total > PAGE_KEYS || page > 1) && (
        <Pagination
          size="sm"
          total={Math.ceil(reply.total / PAGE_KEYS)}
          value={page}
          getControlProps={(control) => ({ 'aria-label': `${control} page` })}
          onChange={(next) => update({ page: next > 1 ? next : null })}
        />
      )}
    </>
  );

  return (
    <Section
      title="Misplaced keys"
      hint={`With ${scheme}, the application neither reads nor deletes these where they are.`}
    >
      <Loaded query={misplaced} height={160}>
        {(reply) => {
          if (reply.total > 0) return contents(reply);
          if (reply.checked === 0) return <Empty title="No keys" />;
          return <Empty icon={CircleCheck} title={`None among ${countOf(reply.checked, 'key')}`} />;
        }}
      </Loaded>
    </Section>
  );
}
