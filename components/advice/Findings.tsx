import { Stack, Text } from '@mantine/core';
import { Notice } from '@/components/ui/Notice';
import { Section } from '@/components/ui/Section';
import { type Advice, aboutNodes } from '@/lib/model/advice';
import { countOf } from '@/lib/model/units';
import classes from './advice.module.css';
import { FindingCard } from './FindingCard';

export function Findings({ advice: { findings, passed, skipped } }: { advice: Advice }) {
  const calm = findings.every(({ severity }) => severity === 'info');
  const caveat = skipped.length ? ', as far as could be checked' : '';
  const suggestions = findings.length ? ` There is room for ${countOf(findings.length, 'improvement')}.` : '';
  return (
    <Section title="Findings" hint={findings.length > 1 && 'The greatest effect first'}>
      <Stack gap="sm">
        {calm && passed.length > 0 && <Notice tone="good">{`Nothing needs fixing${caveat}.${suggestions}`}</Notice>}
        {findings.length + passed.length === 0 && <Notice tone="warning">No check could run.</Notice>}
        {findings.map((finding) => (
          <FindingCard key={finding.id} finding={finding} />
        ))}
        {passed.length > 0 && (
          <div>
            <h3 className={classes.label}>Checked, with nothing found</h3>
            <Text size="xs" c="dimmed">
              {passed.join(' · ')}
            </Text>
          </div>
        )}
        {skipped.length > 0 && (
          <div>
            <h3 className={classes.label}>Could not be checked</h3>
            <ul className={classes.list}>
              {[...new Set(skipped.map(({ reason }) => reason))].map((reason) => {
                const same = skipped.filter((each) => each.reason === reason);
                return (
                  <li key={reason}>
                    {aboutNodes([...new Set(same.flatMap(({ nodes }) => nodes))].join(', '), reason)}
                    <Text size="xs" c="dimmed">
                      {same.map(({ check }) => check).join(' · ')}
                    </Text>
                  </li>
                );
              })}
            </ul>
          </div>
        )}
      </Stack>
    </Section>
  );
}
