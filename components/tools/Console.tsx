import { Button, Stack, Text } from '@mantine/core';
import { CircleSlash } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { DatabaseSelect } from '@/components/keys/DatabaseSelect';
import { Empty } from '@/components/ui/Empty';
import { Section } from '@/components/ui/Section';
import { useCluster } from '@/lib/client/use-clusters';
import { useSession } from '@/lib/client/use-session';
import type { NodePlace } from '@/lib/client/use-tools';
import { useUrlState } from '@/lib/client/use-url-state';
import { includesRole } from '@/lib/model/access';
import type { ToolsReply } from '@/lib/model/tools';
import { Prompt } from './Prompt';
import classes from './tools.module.css';
import { type Exchange, useTranscript } from './use-transcript';

function Transcript({ exchanges }: { exchanges: Exchange[] }) {
  const log = useRef<HTMLDivElement>(null);
  // The latest command goes to the top, so that a long reply is read from its start.
  useEffect(() => {
    const latest = log.current?.lastElementChild;
    if (exchanges.length > 0 && latest instanceof HTMLElement) log.current?.scrollTo({ top: latest.offsetTop - 8 });
  }, [exchanges]);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <div ref={log} className={classes.transcript} role="log" aria-label="Replies" tabIndex={0}>
      {exchanges.length === 0 && (
        <Text size="xs" c="dimmed">
          Replies appear here, and are forgotten when this tab is closed or reloaded.
        </Text>
      )}
      {exchanges.map(({ id, line, db, reply, problem }) => (
        <div key={id}>
          <kbd>
            {db !== undefined && `[${db}]`}&gt; {line}
          </kbd>
          <samp data-problem={problem ? true : undefined}>{problem ?? reply?.text ?? '…'}</samp>
          {reply?.truncated && <samp data-problem>The reply was cut here. The Keys tab shows whole values.</samp>}
        </div>
      ))}
    </div>
  );
}

export function Console({ at, offer }: { at: NodePlace; offer: ToolsReply }) {
  const { readOnly } = useCluster();
  const role = useSession().data?.actor.role ?? 'viewer';
  const [params, update] = useUrlState();
  const { exchanges, run, clear } = useTranscript(at);
  const db = /^\d+$/.test(params.get('db') ?? '') ? Number(params.get('db')) : undefined;
  if (!offer.tools.console.available) {
    return (
      <Section title="Console">
        <Empty icon={CircleSlash} title="Not available on this node">
          {offer.tools.console.reason}
        </Empty>
      </Section>
    );
  }
  const commands = offer.commands.filter(
    ({ needs }) => includesRole(role, needs) && !(readOnly && needs === 'operator'),
  );
  const runs = readOnly
    ? 'This cluster is read-only, so only commands that read will run.'
    : 'Runs the commands listed below, and changes take effect at once.';
  return (
    <Section
      title="Console"
      hint={`${runs} Each is recorded with its key, never its value.`}
      actions={
        <>
          <DatabaseSelect db={db} onChange={(db) => update({ db })} />
          <Button size="xs" variant="default" disabled={exchanges.length === 0} onClick={clear}>
            Clear
          </Button>
        </>
      }
    >
      <Stack gap="xs">
        <Transcript exchanges={exchanges} />
        <Prompt
          commands={commands}
          history={exchanges.map(({ line }) => line)}
          waiting={exchanges.some(({ reply, problem }) => !reply && !problem)}
          onRun={(line) => void run(line, db)}
        />
      </Stack>
    </Section>
  );
}
