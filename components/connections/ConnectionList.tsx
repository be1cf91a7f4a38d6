import { Badge, Button, Text, TextInput } from '@mantine/core';
import { Search, SearchX, X } from 'lucide-react';
import { useMemo, useState } from 'react';
import { Empty } from '@/components/ui/Empty';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { Section } from '@/components/ui/Section';
import { sortRows } from '@/components/ui/sort-rows';
import { type Column, VirtualTable } from '@/components/ui/VirtualTable';
import { useCluster } from '@/lib/client/use-clusters';
import { useWhyNotChange } from '@/lib/client/use-session';
import { type NodePlace, useTools } from '@/lib/client/use-tools';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Connection } from '@/lib/model/connections';
import { countOf, formatBytes, formatCount, formatDuration } from '@/lib/model/units';
import { DisconnectDialog } from './DisconnectDialog';

type Field = Exclude<keyof Connection, 'own'>;

const columns: (Column<Connection> & { id: Field })[] = [
  {
    id: 'address',
    header: 'Client',
    sorts: 'ascending',
    cell: ({ address, own }) => (
      <>
        <Text span ff="monospace" size="xs">
          {address}
        </Text>
        {own && (
          <Badge component="span" ml="xs" size="xs" radius="sm" variant="default" tt="none" fw={500}>
            Cachescope
          </Badge>
        )}
      </>
    ),
  },
  { id: 'name', header: 'Name', width: 150, secondary: true, sorts: 'ascending', cell: ({ name }) => name },
  { id: 'user', header: 'User', width: 100, secondary: true, sorts: 'ascending', cell: ({ user }) => user },
  { id: 'state', header: 'State', secondary: true, sorts: 'ascending', cell: ({ state }) => state },
  {
    id: 'lastCommand',
    header: 'Last command',
    width: 130,
    secondary: true,
    sorts: 'ascending',
    cell: ({ lastCommand }) => lastCommand,
  },
  {
    id: 'bufferBytes',
    header: 'Buffers',
    width: 100,
    numeric: true,
    secondary: true,
    sorts: 'descending',
    cell: ({ bufferBytes = null }) => formatBytes(bufferBytes),
  },
  {
    id: 'ageSec',
    header: 'Age',
    width: 108,
    numeric: true,
    secondary: true,
    sorts: 'descending',
    cell: ({ ageSec }) => formatDuration(ageSec),
  },
  {
    id: 'idleSec',
    header: 'Idle',
    width: 100,
    numeric: true,
    sorts: 'descending',
    cell: ({ idleSec }) => formatDuration(idleSec),
  },
];

const values = Object.fromEntries(columns.map(({ id }) => [id, (connection: Connection) => connection[id] ?? null]));
const searched: Field[] = ['address', 'name', 'user', 'state', 'lastCommand'];

export function ConnectionList({ at, connections }: { at: NodePlace; connections: Connection[] }) {
  const mayDisconnect = useTools(at).data?.tools.disconnect.available;
  const whyNot = useWhyNotChange(useCluster());
  const [leaving, setLeaving] = useState<Connection | null>(null);
  const [params, update] = useUrlState();
  const [host, sort] = [params.get('host'), params.get('sort')];
  const [text, setText] = useState(params.get('q') ?? '');
  const rows = useMemo(() => {
    const wanted = text.trim().toLowerCase();
    const matches = (connection: Connection) =>
      (host === null || connection.host === host) &&
      searched.some((field) => `${connection[field] ?? ''}`.toLowerCase().includes(wanted));
    return sortRows(connections.filter(matches), sort, values);
  }, [connections, host, text, sort]);
  const reported = columns.filter(({ id }) => connections.some((connection) => (connection[id] ?? null) !== null));
  const disconnect: Column<Connection> = {
    id: 'disconnect',
    header: 'Action',
    width: 112,
    numeric: true,
    cell: (client) =>
      !client.own && (
        <GuardedButton
          size="compact-xs"
          variant="subtle"
          aria-label={`Disconnect ${client.address}`}
          whyNot={whyNot}
          onClick={() => setLeaving(client)}
        >
          Disconnect…
        </GuardedButton>
      ),
  };
  const all = countOf(connections.length, 'connection');
  return (
    <Section
      title="Connections"
      hint={rows.length === connections.length ? all : `${formatCount(rows.length)} of ${all}`}
      actions={
        <>
          {host !== null && (
            <Button
              size="xs"
              variant="light"
              aria-label={`Stop filtering by ${host}`}
              rightSection={<X size={12} aria-hidden />}
              onClick={() => update({ host: null })}
            >
              {host}
            </Button>
          )}
          <TextInput
            type="search"
            aria-label="Search connections"
            placeholder="Address, name or state"
            size="xs"
            w={220}
            leftSection={<Search size={14} aria-hidden />}
            value={text}
            onChange={({ currentTarget: { value } }) => {
              setText(value);
              update({ q: value });
            }}
          />
        </>
      }
    >
      {rows.length === 0 ? (
        <Empty icon={SearchX} title="No connections match" />
      ) : (
        <VirtualTable
          label="Connections"
          columns={mayDisconnect ? [...reported, disconnect] : reported}
          count={rows.length}
          rowAt={(index) => rows[index]}
          listId={`${host}/${text}/${sort}`}
          maxHeight={530}
          sort={sort}
          onSort={(sort) => update({ sort })}
        />
      )}
      {leaving && <DisconnectDialog at={at} client={leaving} onClose={() => setLeaving(null)} />}
    </Section>
  );
}
