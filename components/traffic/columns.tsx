import { Anchor, Text } from '@mantine/core';
import Link from 'next/link';
import { ReadableName } from '@/components/frameworks/ReadableName';
import { type Column, VirtualTable } from '@/components/ui/VirtualTable';
import { links } from '@/lib/client/links';
import { useOpenClusterId } from '@/lib/client/use-open-cluster';
import type { NamedKey } from '@/lib/model/capture';
import { drupalKeyOf } from '@/lib/model/drupal-key';

function KeyLink({ id, name, node, db }: NamedKey) {
  const parts = drupalKeyOf(name);
  const href = links.keys(useOpenClusterId(), { key: id, at: node, db });
  return (
    <Anchor component={Link} prefetch={false} size="xs" ff="monospace" title={name} href={href}>
      {db ? (
        <Text span inherit c="dimmed">
          db{db}{' '}
        </Text>
      ) : null}
      {parts ? <ReadableName parts={parts} /> : name}
    </Anchor>
  );
}

function NamespaceLink({ namespace, label }: { namespace: string; label: string }) {
  const href = links.keys(useOpenClusterId(), { q: namespace, by: 'namespace' });
  if (!namespace)
    return (
      <Text span size="xs" c="dimmed">
        Other keys
      </Text>
    );
  return (
    <Anchor component={Link} prefetch={false} size="xs" ff="monospace" title={label} href={href}>
      {label}
    </Anchor>
  );
}

export const keyColumn: Column<NamedKey> = { id: 'key', header: 'Key', cell: (key) => <KeyLink {...key} /> };

export const namespaceColumn: Column<{ namespace: string; label: string }> = {
  id: 'namespace',
  header: 'Namespace',
  cell: (row) => <NamespaceLink {...row} />,
};

export const figureColumn = <Row,>(header: string, cell: (row: Row) => string, secondary = false): Column<Row> => ({
  id: header,
  header,
  width: 88,
  numeric: true,
  secondary,
  cell,
});

export const nameColumn = <Row,>(header: string, nameOf: (row: Row) => string): Column<Row> => ({
  id: header,
  header,
  cell: (row) => (
    <Text span size="xs" ff="monospace" title={nameOf(row)}>
      {nameOf(row)}
    </Text>
  ),
});

interface RowsProps<Row> {
  label: string;
  columns: Column<Row>[];
  rows: Row[];
  /** Said in place of an empty table. */
  none: string;
}

export function Rows<Row>({ label, columns, rows, none }: RowsProps<Row>) {
  if (rows.length === 0)
    return (
      <Text size="sm" c="dimmed">
        {none}
      </Text>
    );
  return <VirtualTable label={label} columns={columns} count={rows.length} rowAt={(at) => rows[at]} maxHeight={354} />;
}
