import { Anchor } from '@mantine/core';
import Link from 'next/link';
import { links } from '@/lib/client/links';
import type { Alert } from '@/lib/model/alert';
import type { Diagnosis } from '@/lib/model/diagnosis';
import { formatBytes } from '@/lib/model/units';
import { NamespaceBars } from './NamespaceBars';

/** Leads to the client, or the keys, that a cause blames. */
export function Culprits({ alert: { cluster, node }, diagnosis }: { alert: Alert; diagnosis: Diagnosis }) {
  const { cause, evidence, neverExpiring = [] } = diagnosis;
  if (cause === 'client-buffers') {
    const address = evidence?.clientBuffers?.client?.address;
    return (
      <Anchor component={Link} size="sm" fw={500} href={links.connections(cluster, { node, q: address })}>
        {address ? `See ${address} in Connections` : 'See the clients in Connections'}
      </Anchor>
    );
  }
  if (neverExpiring.length === 0) return null;
  const rows = neverExpiring.map((row) => ({ ...row, text: `about ${formatBytes(row.bytes)} without a TTL` }));
  return <NamespaceBars label="Namespaces without a TTL" cluster={cluster} node={node} rows={rows} />;
}
