import { Anchor } from '@mantine/core';
import Link from 'next/link';
import { Section } from '@/components/ui/Section';
import { formatMoment } from '@/components/ui/time';
import { links } from '@/lib/client/links';
import type { NamespaceGrowth } from '@/lib/model/census';
import { formatBytes } from '@/lib/model/units';
import classes from './diagnosis.module.css';
import { NamespaceBars } from './NamespaceBars';

export function GrowthSection({ cluster, growth }: { cluster: string; growth: NamespaceGrowth[] }) {
  if (growth.length === 0) return null;
  const rows = growth.map(({ namespace, bytes, since }) => ({
    namespace,
    bytes,
    text: `+${formatBytes(bytes)}${since ? ` since ${formatMoment(since)}` : ''}`,
  }));
  const memory = (
    <Anchor component={Link} size="sm" href={links.memory(cluster)}>
      Memory over time
    </Anchor>
  );
  return (
    <div className={classes.wide}>
      <Section title="What grew" hint="Estimated by the census, for the whole cluster" actions={memory}>
        <NamespaceBars label="Namespaces that grew" cluster={cluster} rows={rows} />
      </Section>
    </div>
  );
}
