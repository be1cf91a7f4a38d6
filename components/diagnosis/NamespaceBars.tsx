import { Anchor, Progress, Text } from '@mantine/core';
import Link from 'next/link';
import { links } from '@/lib/client/links';
import { readableOf } from '@/lib/model/drupal-key';
import classes from './diagnosis.module.css';

interface Place {
  cluster: string;
  node?: string;
}

export function NamespaceLink({ cluster, node, namespace }: Place & { namespace: string }) {
  if (namespace === '')
    return (
      <Text size="sm" c="dimmed">
        Other or no namespace
      </Text>
    );
  return (
    <Anchor
      component={Link}
      size="sm"
      ff="monospace"
      href={links.keys(cluster, { q: namespace, by: 'namespace', node })}
    >
      {namespace.endsWith('%3A') ? readableOf(namespace) : namespace}
    </Anchor>
  );
}

interface BarsProps extends Place {
  label: string;
  rows: { namespace: string; bytes: number; text: string }[];
}

/** Namespaces by size, each linked to its keys. */
export function NamespaceBars({ label, rows, ...place }: BarsProps) {
  const most = Math.max(1, ...rows.map(({ bytes }) => bytes));
  return (
    <ul className={classes.bars} aria-label={label}>
      {rows.map(({ namespace, bytes, text }) => (
        <li key={namespace}>
          <NamespaceLink {...place} namespace={namespace} />
          <Progress value={(100 * bytes) / most} aria-hidden />
          <span>{text}</span>
        </li>
      ))}
    </ul>
  );
}
