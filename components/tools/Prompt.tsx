import { Button, Group, Input, Text } from '@mantine/core';
import { ChevronRight } from 'lucide-react';
import { type KeyboardEvent, useId, useRef, useState } from 'react';
import type { CommandHelp } from '@/lib/model/tools';
import { commandOf, completed, completionsOf } from './completion';
import classes from './tools.module.css';

const MAX_COMPLETIONS = 50;

interface PromptProps {
  commands: CommandHelp[];
  /** Earlier lines, latest last. */
  history: string[];
  /** A command is still running, and the next must not overtake it. */
  waiting: boolean;
  onRun: (line: string) => void;
}

export function Prompt({ commands, history, waiting, onRun }: PromptProps) {
  const [line, setLine] = useState('');
  const [stepsBack, setStepsBack] = useState(0);
  const draft = useRef('');
  const input = useRef<HTMLInputElement>(null);
  const helpId = useId();
  const completions = completionsOf(commands, line);
  const command = commandOf(commands, line) ?? (completions.length === 1 ? completions[0] : undefined);

  function type(text: string) {
    setLine(text);
    setStepsBack(0);
    draft.current = text;
  }

  function onKeyDown(event: KeyboardEvent) {
    // With nothing to complete, Tab leaves the field as it does anywhere.
    const longer = event.key === 'Tab' && !event.shiftKey && completed(commands, line);
    const step = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (longer || step) event.preventDefault();
    if (longer) type(longer);
    if (!step) return;
    const steps = Math.max(0, Math.min(history.length, stepsBack + step));
    setStepsBack(steps);
    setLine(history[history.length - steps] ?? draft.current);
  }

  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        if (waiting || line.trim() === '') return;
        onRun(line);
        type('');
      }}
    >
      <Group gap="xs" wrap="nowrap">
        <Input
          withAria={false}
          ref={input}
          flex={1}
          aria-label="Command"
          aria-describedby={helpId}
          classNames={{ input: classes.line }}
          leftSection={<ChevronRight size={14} aria-hidden />}
          autoComplete="off"
          autoCapitalize="off"
          spellCheck={false}
          value={line}
          onChange={(event) => type(event.currentTarget.value)}
          onKeyDown={onKeyDown}
        />
        <Button type="submit" loading={waiting}>
          Run
        </Button>
      </Group>
      <Text id={helpId} size="xs" c="dimmed" mt={6}>
        {command ? (
          <>
            <span className={classes.code}>
              {command.name} {command.usage}
            </span>{' '}
            · {command.help}. Needs the {command.needs} role.
          </>
        ) : (
          'Tab completes a command, and ↑ brings back earlier ones. Put a value with spaces in quotes.'
        )}
      </Text>
      <ul className={classes.completions} aria-label="Completions">
        {completions.slice(0, MAX_COMPLETIONS).map(({ name, help }) => (
          <li key={name}>
            <button
              type="button"
              title={help}
              tabIndex={-1}
              onClick={() => {
                type(`${name} `);
                input.current?.focus();
              }}
            >
              {name}
            </button>
          </li>
        ))}
        {completions.length > MAX_COMPLETIONS && (
          <Text component="li" size="xs" c="dimmed" px={4} py={3}>
            and {completions.length - MAX_COMPLETIONS} more: type to narrow the list
          </Text>
        )}
      </ul>
    </form>
  );
}
