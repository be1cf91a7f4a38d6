import { Anchor, Center, Progress } from '@mantine/core';
import { EyeOff, Lock } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { Empty } from '@/components/ui/Empty';
import { Section } from '@/components/ui/Section';
import { links } from '@/lib/client/links';
import { useSession } from '@/lib/client/use-session';
import { includesRole } from '@/lib/model/access';
import type { Alert } from '@/lib/model/alert';
import type { Diagnosis } from '@/lib/model/diagnosis';
import { countOf, formatCount, formatPercent } from '@/lib/model/units';
import classes from './diagnosis.module.css';
import { EnableEvents } from './EnableEvents';
import { NamespaceLink } from './NamespaceBars';

const SMALLEST_REST = 0.001;

interface VictimsProps {
  alert: Alert;
  diagnosis: Diagnosis;
}

function Share({ share, color, children }: { share: number; color?: string; children: ReactNode }) {
  return (
    <li>
      {children}
      <Progress value={share * 100} color={color} aria-hidden />
      <span>{formatPercent(share)}</span>
    </li>
  );
}

function Victims({ alert, diagnosis: { victims, sample } }: VictimsProps) {
  if (victims.length === 0 && !sample?.size && !sample?.fromCensus) {
    return (
      <Empty icon={EyeOff} title="No victims were named">
        {sample?.whyNone}
      </Empty>
    );
  }
  const rest = victims.reduce((left, { share }) => left - share, 1);
  return (
    <ul className={classes.bars} aria-label="Namespaces of the victims">
      {victims.map(({ namespace, share }) => (
        <Share key={namespace} share={share}>
          <NamespaceLink cluster={alert.cluster} node={alert.node} namespace={namespace} />
        </Share>
      ))}
      {rest >= SMALLEST_REST && (
        <Share share={rest} color="var(--series-4)">
          <NamespaceLink cluster={alert.cluster} namespace="" />
        </Share>
      )}
    </ul>
  );
}

export function VictimsSection({ alert, diagnosis }: VictimsProps) {
  const role = useSession().data?.actor.role;
  const { sample, evidence } = diagnosis;
  if (role && !includesRole(role, 'inspector')) {
    return (
      <Section title="Victims">
        <Empty icon={Lock} title="Not permitted">
          The names of keys need the inspector role.
        </Empty>
      </Section>
    );
  }
  const unseen = sample?.dropped ? `; ${formatCount(sample.dropped)} more were not sampled` : '';
  const counted = sample?.fromCensus
    ? `From ${countOf(sample.fromCensus, 'key')} that left the census's sample`
    : undefined;
  const hint = sample?.size ? `A sample of ${countOf(sample.size, 'evicted key')}, by namespace${unseen}` : counted;
  const keys = (
    <Anchor component={Link} size="sm" href={links.keys(alert.cluster, { node: alert.node, slab: evidence?.slab?.id })}>
      {evidence?.slab ? `Keys in class ${evidence.slab.id}` : 'Keys on this node'}
    </Anchor>
  );
  return (
    <Section title="Victims" hint={hint} actions={keys}>
      <Victims alert={alert} diagnosis={diagnosis} />
      {sample?.canEnable && !sample.size && (
        <Center mt="sm">
          <EnableEvents cluster={alert.cluster} node={alert.node} />
        </Center>
      )}
    </Section>
  );
}
