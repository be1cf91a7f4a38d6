'use client';

import { Loaded } from '@/components/ui/Loaded';
import { useAdvice } from '@/lib/client/use-advice';
import { useCluster } from '@/lib/client/use-clusters';
import { useSession } from '@/lib/client/use-session';
import { includesRole } from '@/lib/model/access';
import { Calculator } from './Calculator';
import { Findings } from './Findings';
import { LatestCurve } from './LatestCurve';
import { MemoryAnswer } from './MemoryAnswer';

export function AdvicePage() {
  const { id, nodes } = useCluster();
  const role = useSession().data?.actor.role;
  const mayCapture = role !== undefined && includesRole(role, 'inspector');
  return (
    <Loaded query={useAdvice(id)} height={480}>
      {(advice) => {
        const hasCurve = advice.sizing.layout !== null && nodes.some((node) => node.capabilities.traffic.available);
        return (
          <>
            <MemoryAnswer advice={advice} offerCapture={hasCurve} />
            {hasCurve && mayCapture && <LatestCurve cluster={id} />}
            <Findings advice={advice} />
            <Calculator basis={advice.sizing} limitBytes={advice.memory.limitBytes} />
          </>
        );
      }}
    </Loaded>
  );
}
