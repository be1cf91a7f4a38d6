import { Code, Text } from '@mantine/core';
import type { Diagnosis } from '@/lib/model/diagnosis';
import classes from './diagnosis.module.css';

export function Commands({ commands }: { commands: NonNullable<Diagnosis['commands']> }) {
  if (commands.length === 0) return null;
  return (
    <dl className={classes.commands}>
      {commands.map(({ purpose, text }) => (
        <div key={text}>
          <Text component="dt" size="xs" c="dimmed">
            {purpose}
          </Text>
          <dd>
            <Code>{text}</Code>
          </dd>
        </div>
      ))}
    </dl>
  );
}
