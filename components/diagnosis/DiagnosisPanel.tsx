'use client';

import { Stack, Text } from '@mantine/core';
import { Section } from '@/components/ui/Section';
import type { Alert } from '@/lib/model/alert';
import type { Diagnosis } from '@/lib/model/diagnosis';
import { ApplyAdvice } from './ApplyAdvice';
import { Commands } from './Commands';
import { EvidenceSection } from './EvidenceSection';
import { VictimsSection } from './VictimsSection';

const causes: Record<Diagnosis['cause'], string> = {
  'slab-imbalance': 'Memory is in the wrong slab class',
  'unread-writes': 'Items are written and never read',
  capacity: 'The cache is too small for what it is given',
  unknown: 'The cause is not known',
};

/** Why a node evicts, and what to do. An alert on anything else has no diagnosis, and shows nothing here. */
export function DiagnosisPanel({ alert }: { alert: Alert }) {
  const { diagnosis } = alert;
  if (!diagnosis) return null;
  return (
    <Stack gap="md">
      <Section title="Diagnosis">
        <Stack gap="sm">
          <div>
            <Text size="lg" fw={600}>
              {causes[diagnosis.cause]}
            </Text>
            <Text size="sm">{diagnosis.explanation}</Text>
          </div>
          <div>
            <Text size="xs" c="dimmed">
              What to do
            </Text>
            <Text size="sm">{diagnosis.advice}</Text>
          </div>
          <ApplyAdvice alert={alert} />
          <Commands commands={diagnosis.commands ?? []} />
        </Stack>
      </Section>
      {diagnosis.evidence && <EvidenceSection alert={alert} evidence={diagnosis.evidence} />}
      <VictimsSection alert={alert} diagnosis={diagnosis} />
    </Stack>
  );
}
