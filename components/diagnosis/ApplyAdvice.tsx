import { Group } from '@mantine/core';
import { Automove } from '@/components/tools/Automove';
import { MemoryLimit } from '@/components/tools/MemoryLimit';
import { MovePages } from '@/components/tools/MovePages';
import type { Alert } from '@/lib/model/alert';
import { largerMb } from '@/lib/model/diagnosis';

/** Buttons for what the diagnosis advises. */
export function ApplyAdvice({ alert: { cluster, node, diagnosis } }: { alert: Alert }) {
  if (!diagnosis?.evidence) return null;
  const at = { cluster, node };
  const { slab, donor, automove, usedBytes, limitBytes } = diagnosis.evidence;
  if (diagnosis.cause === 'slab-imbalance' && slab && donor) {
    // Half of what is idle: pages can be moved again, but their items do not come back.
    const pages = Math.max(1, Math.floor(donor.idlePages / 2));
    return (
      <Group gap="xs">
        <MovePages primary at={at} from={donor.id} to={slab.id} pages={pages} />
        {automove === false && <Automove at={at} />}
      </Group>
    );
  }
  if (diagnosis.cause !== 'capacity' || limitBytes === null) return null;
  return (
    <Group gap="xs">
      <MemoryLimit primary at={at} usedBytes={usedBytes} limitBytes={limitBytes} suggestedMb={largerMb(limitBytes)} />
    </Group>
  );
}
