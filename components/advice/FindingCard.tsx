import { Anchor, Group, Spoiler, Stack, Text } from '@mantine/core';
import Link from 'next/link';
import { severities } from '@/components/alerts/severity';
import { Commands } from '@/components/diagnosis/Commands';
import { links } from '@/lib/client/links';
import { useCluster } from '@/lib/client/use-clusters';
import type { Finding } from '@/lib/model/advice';
import { formatBytes } from '@/lib/model/units';
import classes from './advice.module.css';

const FROM_SLOW_LOG = ['huge-key', 'slow-command'];

export function FindingCard({ finding }: { finding: Finding }) {
  const cluster = useCluster();
  const { title, severity, evidence, advice, fixes, fixableLive, keys } = finding;
  const node = evidence[0]?.nodes[0]?.id;
  const { icon: Icon, color, label } = severities[severity];
  return (
    <article className={classes.finding} aria-label={title}>
      <Stack gap={6}>
        <Group gap="xs" wrap="nowrap">
          <Icon size={16} color={color} style={{ flex: 'none' }} aria-hidden />
          <h3 className={classes.title}>{title}</h3>
          <Text size="xs" c={color} style={{ flex: 'none' }}>
            {severity === 'info' ? 'Suggestion' : label}
          </Text>
        </Group>
        <Spoiler maxHeight={160} showLabel="Show every node" hideLabel="Show fewer">
          <ul className={classes.list}>
            {evidence.map(({ nodes, text }) => (
              <li key={nodes[0]?.id}>
                {nodes.map(({ id, address }, at) => (
                  <span key={id}>
                    {at > 0 && ', '}
                    <Anchor component={Link} href={links.node(cluster.id, id)} inherit fw={500}>
                      {address}
                    </Anchor>
                  </span>
                ))}
                : {text}
              </li>
            ))}
          </ul>
        </Spoiler>
        <Text size="sm" c="dimmed">
          {advice}
        </Text>
      </Stack>
      <Stack gap="xs">
        <Commands commands={fixes} />
        {keys?.map(({ id, name, db, node: at, bytes }) => (
          <Text key={`${at} ${id}`} size="sm" c="dimmed" style={{ overflowWrap: 'anywhere' }}>
            <Anchor
              component={Link}
              prefetch={false}
              href={links.keys(cluster.id, { key: id, db, at })}
              inherit
              ff="monospace"
            >
              {name}
            </Anchor>{' '}
            {formatBytes(bytes)}
          </Text>
        ))}
        {keys === null && (
          <Text size="sm" c="dimmed">
            Seeing which key it is needs the inspector role.
          </Text>
        )}
        {FROM_SLOW_LOG.includes(finding.id) && (
          <Anchor component={Link} href={links.tools(cluster.id, { node, view: 'slow-log' })} size="sm">
            Open the slow log
          </Anchor>
        )}
        {fixableLive && !cluster.readOnly && (
          <Anchor component={Link} href={links.tools(cluster.id, { node })} size="sm">
            Change it in Tools
          </Anchor>
        )}
      </Stack>
    </article>
  );
}
