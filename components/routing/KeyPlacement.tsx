import { Notice } from '@/components/ui/Notice';
import { useCluster } from '@/lib/client/use-clusters';
import { usePlacement } from '@/lib/client/use-placement';
import { useNodeAddress } from './use-node-address';

/** The node that the application's client would choose, beside those that hold the key. Nothing without a scheme. */
export function KeyPlacement({ keyId, holders }: { keyId: string; holders: string[] }) {
  const cluster = useCluster();
  const addressOf = useNodeAddress();
  const { data, error } = usePlacement(cluster.id, cluster.nodes.length > 1 ? { id: keyId } : null);
  if (error) return <Notice>Where the application looks for this key is not known. {error.message}</Notice>;
  if (!data?.node) return null;

  const atHome = holders.includes(data.node);
  const strays = holders.filter((node) => node !== data.node).map(addressOf);
  const elsewhere = strays.join(', ');
  return (
    <Notice tone={strays.length > 0 ? 'warning' : atHome ? 'good' : 'info'}>
      The application looks for this key on <b>{addressOf(data.node)}</b> ({data.scheme})
      {atHome && ', and it is there.'}
      {atHome && elsewhere && ` It does not read the ${strays.length > 1 ? 'copies' : 'copy'} on ${elsewhere}.`}
      {!atHome && (elsewhere ? `, but it was found on ${elsewhere}.` : '.')}
    </Notice>
  );
}
