import { useCluster } from '@/lib/client/use-clusters';

export function NodeAddress({ id }: { id: string }) {
  return useCluster().nodes.find((node) => node.id === id)?.address ?? id;
}
