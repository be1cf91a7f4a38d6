'use client';

import { Loaded } from '@/components/ui/Loaded';
import { useAdvice } from '@/lib/client/use-advice';
import { useCluster } from '@/lib/client/use-clusters';
import { useHasRole } from '@/lib/client/use-session';
import { Calculator } from './Calculator';
import { Findings } from './Findings';
import { HowMuchMemory } from './HowMuchMemory';
import { MemoryAnswer } from './MemoryAnswer';

export function AdvicePage() {
  const { id, nodes } = useCluster();
  const mayCapture = useHasRole('inspector') === true;
  return (
    <Loaded query={useAdvice(id)} height={480}>
      {(advice) => {
        const hasCurve = advice.sizing.layout !== null && nodes.some((node) => node.capabilities.traffic.available);
        return (
          <>
            <MemoryAnswer advice={advice} offerCapture={hasCurve} />
            <HowMuchMemory cluster={id} withCapture={hasCurve && mayCapture} />
            <Findings advice={advice} />
            <Calculator basis={advice.sizing} limitBytes={advice.memory.limitBytes} />
          </>
        );
      }}
    </Loaded>
  );
}
