import { Group } from '@mantine/core';
import { Automove } from '@/components/tools/Automove';
import { MemoryLimit } from '@/components/tools/MemoryLimit';
import { MovePages } from '@/components/tools/MovePages';
import type { Alert } from '@/lib/model/alert';
import { largerMb } from '@/lib/model/diagnosis';

/**
 * Buttons for what the diagnosis advises. The others are hidden, not left out: applying advice changes the diagnosis,
 * and the open dialog must stay to tell its result.
 */
export function ApplyAdvice({ alert: { cluster, node, diagnosis } }: { alert: Alert }) {
  const at = { cluster, node };
  const { slab, donor, automove, usedBytes = null, limitBytes = null } = diagnosis?.evidence ?? {};
  const imbalance = diagnosis?.cause === 'slab-imbalance' && Boolean(slab && donor);
  const suggestedMb = diagnosis?.cause === 'capacity' && limitBytes !== null ? largerMb(limitBytes) : undefined;
  // Half of what is idle: pages can be moved again, but their items do not come back.
  const pages = Math.max(1, Math.floor((donor?.idlePages ?? 0) / 2));
  return (
    <Group gap="xs" display={imbalance || suggestedMb ? undefined : 'none'}>
      <div hidden={!imbalance}>
        <MovePages primary at={at} from={donor?.id} to={slab?.id} pages={pages} />
      </div>
      <div hidden={!imbalance || automove !== false}>
        <Automove at={at} />
      </div>
      <div hidden={!suggestedMb}>
        <MemoryLimit primary at={at} usedBytes={usedBytes} limitBytes={limitBytes} suggestedMb={suggestedMb} />
      </div>
    </Group>
  );
}
