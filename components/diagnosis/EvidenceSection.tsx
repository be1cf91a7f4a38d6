import { Anchor, Progress, Stack } from '@mantine/core';
import Link from 'next/link';
import { type Fact, Facts } from '@/components/ui/Facts';
import { Section } from '@/components/ui/Section';
import { links } from '@/lib/client/links';
import type { Alert } from '@/lib/model/alert';
import type { Evidence, SlabEvidence } from '@/lib/model/diagnosis';
import { formatCost } from '@/lib/model/eviction-verdict';
import { countOf, formatBytes, formatCount, formatDuration, formatPercent, formatRate } from '@/lib/model/units';
import classes from './diagnosis.module.css';

const spanOf = (seconds: number) => (seconds < 1 ? 'under 1 s' : formatDuration(seconds));

function factsOf(evidence: Evidence): Fact[] {
  const { victimIdleSec, unreadShare, lostToPageMoves, lostFromDisk, turnoverSec, limitBytes, automove, policy } =
    evidence;
  const { hitRatioCost = null, clientBuffers } = evidence;
  const cost = formatCost(evidence);
  const facts: (Fact | false)[] = [
    { label: 'Evicted', value: formatCount(evidence.evictions), note: formatRate(evidence.evictionsPerSec) },
    victimIdleSec !== null && {
      label: 'Victims idle for',
      value: spanOf(victimIdleSec),
      note: policy === null ? 'at most, the latest one' : 'the median, by the census',
    },
    cost !== null && {
      label: 'Cost in hit ratio',
      value: cost.replace(/about |at least /, ''),
      note: hitRatioCost === null ? 'at least; still being measured' : 'against twice the memory',
    },
    !!clientBuffers && { label: 'Client buffers', value: formatBytes(clientBuffers.bytes), note: 'at their largest' },
    unreadShare !== null && { label: 'Never read', value: formatPercent(unreadShare), note: 'of the victims' },
    !!lostToPageMoves && { label: 'Lost to page moves', value: formatCount(lostToPageMoves), note: 'of those evicted' },
    !!lostFromDisk && { label: 'Lost from disk', value: formatCount(lostFromDisk), note: 'of those evicted' },
    policy !== null &&
      turnoverSec !== null && { label: 'Turnover', value: spanOf(turnoverSec), note: 'to replace every key' },
    { label: 'Memory', value: formatBytes(evidence.usedBytes), note: !!limitBytes && `of ${formatBytes(limitBytes)}` },
    automove !== null && { label: 'slab_automove', value: automove ? 'On' : 'Off' },
    policy !== null && { label: 'Policy', value: policy },
  ];
  return facts.filter((fact) => fact !== false);
}

function ClassRow({ alert, slab, mostPages }: { alert: Alert; slab: SlabEvidence; mostPages: number }) {
  const state = slab.idlePages ? `${formatCount(slab.idlePages)} idle` : `${formatCount(slab.evictions)} evicted`;
  return (
    <li>
      <Anchor component={Link} size="sm" href={links.memory(alert.cluster, { node: alert.node, slab: slab.id })}>
        {formatBytes(slab.chunkBytes)} class ({slab.id})
      </Anchor>
      <Progress
        value={(100 * slab.pages) / mostPages}
        color={slab.idlePages ? 'var(--series-4)' : 'var(--warning)'}
        aria-hidden
      />
      <span>
        {countOf(slab.pages, 'page')}, {state}
      </span>
    </li>
  );
}

export function EvidenceSection({ alert, evidence }: { alert: Alert; evidence: Evidence }) {
  const slabs = [evidence.slab, evidence.donor].filter((slab) => slab !== null);
  const mostPages = Math.max(1, ...slabs.map(({ pages }) => pages));
  return (
    <Section title="Evidence" hint={`What changed over ${spanOf(evidence.windowSec)}`}>
      <Stack gap="md">
        <Facts large facts={factsOf(evidence)} />
        {slabs.length > 0 && (
          <ul className={classes.bars} aria-label="Slab classes">
            {slabs.map((slab) => (
              <ClassRow key={slab.id} alert={alert} slab={slab} mostPages={mostPages} />
            ))}
          </ul>
        )}
      </Stack>
    </Section>
  );
}
