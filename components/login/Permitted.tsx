'use client';

import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { Empty } from '@/components/ui/Empty';
import { Loaded } from '@/components/ui/Loaded';
import { useSession } from '@/lib/client/use-session';
import { includesRole, type Role } from '@/lib/model/access';

interface PermittedProps {
  needs: Role;
  /** Refuses a reader who is limited to some clusters. */
  everyCluster?: boolean;
  /** Completes "… needs the inspector role". */
  doing: string;
  children: ReactNode;
}

/** Explains in place of its children, so that they send no request that the server would refuse and record. */
export function Permitted({ needs, everyCluster, doing, children }: PermittedProps) {
  const session = useSession();
  if (!session.data)
    return (
      <Loaded query={session} height={320}>
        {() => null}
      </Loaded>
    );
  const { name, role, clusters } = session.data.actor;
  const hasRole = includesRole(role, needs);
  if (hasRole && !(everyCluster && clusters)) return children;
  return (
    <Empty icon={Lock} title="Not permitted">
      {hasRole
        ? `${doing} needs access to every cluster; ${name} is limited to some.`
        : `${doing} needs the ${needs} role; ${name} has the ${role} role.`}
    </Empty>
  );
}
