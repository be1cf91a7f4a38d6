import { useCluster } from '@/lib/client/use-clusters';

export function useNodeAddress(): (node: string) => string {
  const { nodes } = useCluster();
  return (node) => nodes.find(({ id }) => id === node)?.address ?? node;
}
