import { Anchor } from '@mantine/core';
import Link from 'next/link';
import { type Fact, Facts } from '@/components/ui/Facts';
import { Notice } from '@/components/ui/Notice';
import { links } from '@/lib/client/links';
import { useCluster } from '@/lib/client/use-clusters';
import type { KeyDetail } from '@/lib/model/key-detail';
import { typeTitleOf } from '@/lib/model/key-types';
import { formatBytes, UNKNOWN } from '@/lib/model/units';
import { formatIdle, idleCaveats } from './format-idle';
import { formatTtl } from './format-ttl';
import { hasExpired, railsFactsOf } from './rails-facts';

function typeFactOf({ type, hyperLogLog }: KeyDetail): Fact {
  if (type === null) return { label: 'Type', value: UNKNOWN };
  const title = hyperLogLog ? 'HyperLogLog' : typeTitleOf(type);
  return { label: 'Type', value: title, note: title !== type && type };
}

export function KeyFacts({ detail, db }: { detail: KeyDetail; db: number | undefined }) {
  const cluster = useCluster();
  const addressOf = (id: string) => cluster.nodes.find((node) => node.id === id)?.address ?? id;
  const link = (href: string, text: string) => (
    <Anchor component={Link} href={href} inherit>
      {text}
    </Anchor>
  );
  const { node, slab, flags, hyperLogLog, bits } = detail;
  const { rails } = detail.value;
  const facts: (Fact | false)[] = [
    { label: 'Node', value: link(links.node(cluster.id, node), addressOf(node)) },
    db !== undefined && { label: 'Database', value: db },
    typeFactOf(detail),
    !!hyperLogLog && { label: 'Distinct items', value: `~${hyperLogLog.count.toLocaleString('en-US')}` },
    !!bits && {
      label: 'Set bits',
      value: bits.set.toLocaleString('en-US'),
      note: bits.countedBytes !== detail.value.bytes && `In the first ${formatBytes(bits.countedBytes)}`,
    },
    { label: 'Size in memory', value: formatBytes(detail.bytes) },
    { label: 'TTL', value: formatTtl(detail.ttlSec) },
    ...(rails ? railsFactsOf(rails) : []),
    {
      label: 'Idle',
      value: formatIdle(detail.idleSec, cluster.engine),
      note: !!detail.idleSec && idleCaveats[cluster.engine],
    },
    slab !== null && { label: 'Slab class', value: link(links.memory(cluster.id, { node, slab }), `Class ${slab}`) },
    flags !== null && { label: 'Flags', value: flags > 9 ? `${flags} (0x${flags.toString(16)})` : flags },
  ];
  const others = detail.nodes.filter((id) => id !== node);
  return (
    <>
      <Facts facts={facts.filter((fact) => fact !== false)} />
      {rails && hasExpired(rails) && (
        <Notice tone="warning">Rails already reads nil for this key: the expiry inside its entry has passed.</Notice>
      )}
      {others.length > 0 && (
        <Notice>
          This key is on other nodes too, perhaps with another value:
          {others.map((at) => (
            <div key={at}>{link(links.keys(cluster.id, { key: detail.id, at, db }), addressOf(at))}</div>
          ))}
        </Notice>
      )}
    </>
  );
}
