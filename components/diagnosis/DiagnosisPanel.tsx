'use client';

import { Stack, Text, Title } from '@mantine/core';
import type { ReactNode } from 'react';
import { Section } from '@/components/ui/Section';
import type { Alert } from '@/lib/model/alert';
import type { Diagnosis } from '@/lib/model/diagnosis';
import { ApplyAdvice } from './ApplyAdvice';
import { Commands } from './Commands';
import { Culprits } from './Culprits';
import classes from './diagnosis.module.css';
import { EvidenceSection } from './EvidenceSection';
import { GrowthSection } from './GrowthSection';
import { VictimsSection } from './VictimsSection';

const causes: Record<Diagnosis['cause'], string> = {
  'slab-imbalance': 'Memory is in the wrong slab class',
  'unread-writes': 'Items are written and never read',
  'client-buffers': 'Client buffers take the memory',
  'no-expiry': 'Keys without a TTL squeeze out the rest',
  capacity: 'The cache is too small for what it is given',
  unknown: 'The cause is not known',
};

/** Why a node evicts and what to do, around the alert's chart. An alert on anything else has only the chart. */
export function DiagnosisPanel({ alert, chart }: { alert: Alert; chart: ReactNode }) {
  const { diagnosis } = alert;
  if (!diagnosis) return chart;
  return (
    <div className={classes.panel}>
      <Section title="Diagnosis">
        <Stack gap="sm">
          <div>
            <Text size="xl" fw={600} lh={1.3} mb={4}>
              {causes[diagnosis.cause]}
            </Text>
            <Text>{diagnosis.explanation}</Text>
            <Text size="sm" c="dimmed" mt={4}>
              {diagnosis.verdict?.reason}
            </Text>
          </div>
          <Culprits alert={alert} diagnosis={diagnosis} />
          <Stack gap="xs" className={classes.remedy}>
            <div>
              <Title order={3}>What to do</Title>
              <Text size="sm">{diagnosis.advice}</Text>
            </div>
            <ApplyAdvice alert={alert} />
          </Stack>
          <Commands commands={diagnosis.commands ?? []} />
        </Stack>
      </Section>
      {chart}
      <GrowthSection cluster={alert.cluster} growth={diagnosis.growth ?? []} />
      <VictimsSection alert={alert} diagnosis={diagnosis} />
      {diagnosis.evidence && <EvidenceSection alert={alert} evidence={diagnosis.evidence} />}
    </div>
  );
}
