import { Notice } from '@/components/ui/Notice';
import type { Node } from '@/lib/model/cluster';
import { type EarlierFlushes, flushWarning } from '@/lib/model/flush';
import { countOf } from '@/lib/model/units';

interface FlushWarningsProps {
  nodes: Node[];
  earlier: EarlierFlushes['nodes'];
  delaySec: number;
}

/** What this flush would do to earlier ones, said once for all the nodes that it holds for. */
export function FlushWarnings({ nodes, earlier, delaySec }: FlushWarningsProps) {
  const addressesByWarning = new Map<string, string[]>();
  for (const { id, address } of nodes) {
    const warning = flushWarning(
      earlier.find((node) => node.id === id),
      delaySec,
    );
    if (warning) addressesByWarning.set(warning, [...(addressesByWarning.get(warning) ?? []), address]);
  }
  return [...addressesByWarning].map(([warning, addresses]) => (
    <Notice key={addresses[0]} tone="warning">
      <strong>{addresses.length > 3 ? countOf(addresses.length, 'node') : addresses.join(', ')}:</strong> {warning}
    </Notice>
  ));
}
