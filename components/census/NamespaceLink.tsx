import { Anchor } from '@mantine/core';
import Link from 'next/link';
import { links } from '@/lib/client/links';
import { useOpenClusterId } from '@/lib/client/use-open-cluster';
import { labelOf } from '@/lib/model/drupal-key';

export const OTHER_KEYS = 'Other keys';

/** A namespace of the open cluster, linked to its keys. */
export function NamespaceLink({ namespace }: { namespace: string }) {
  const href = links.keys(useOpenClusterId(), { q: namespace, by: 'namespace' });
  if (!namespace) return OTHER_KEYS;
  return (
    <Anchor component={Link} prefetch={false} href={href} inherit ff="monospace" underline="always">
      {labelOf(namespace)}
    </Anchor>
  );
}
