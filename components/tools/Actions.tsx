import { Text } from '@mantine/core';
import { CircleSlash } from 'lucide-react';
import type { ReactNode } from 'react';
import { Empty } from '@/components/ui/Empty';
import { Section } from '@/components/ui/Section';
import type { NodePlace } from '@/lib/client/use-tools';
import type { Metrics } from '@/lib/model/metrics';
import type { ToolsReply } from '@/lib/model/tools';
import { formatBytes } from '@/lib/model/units';
import { Automove } from './Automove';
import { ChangeForm } from './ChangeForm';
import { MemoryLimit } from './MemoryLimit';
import { MovePages } from './MovePages';
import { ToolButton } from './ToolButton';
import classes from './tools.module.css';

function Action({ name, state, children }: { name: string; state: string; children: ReactNode }) {
  return (
    <li>
      <div>
        <Text size="sm" fw={600}>
          {name}
        </Text>
        <Text size="xs" c="dimmed">
          {state}
        </Text>
      </div>
      {children}
    </li>
  );
}

export function Actions({ at, offer, metrics }: { at: NodePlace; offer: ToolsReply; metrics: Metrics | null }) {
  const { tools, automove } = offer;
  const { usedBytes = null, limitBytes = null } = metrics ?? {};
  const limit = limitBytes === null ? 'with no limit' : `of ${formatBytes(limitBytes)}`;
  if (!tools.resetStats.available) {
    return (
      <Section title="Changes">
        <Empty icon={CircleSlash} title="Not available on this node">
          {tools.resetStats.reason}
        </Empty>
      </Section>
    );
  }
  return (
    <Section title="Changes" hint="Each says what it costs, asks first, and goes in the audit log.">
      <ul className={classes.actions}>
        <Action name="Memory limit" state={metrics ? `${formatBytes(usedBytes)} in use, ${limit}` : 'Not known'}>
          <MemoryLimit at={at} usedBytes={usedBytes} limitBytes={limitBytes} />
        </Action>
        {tools.slabMover.available && (
          <>
            <Action name="Slab pages" state="Give a starved class another's memory">
              <MovePages at={at} />
            </Action>
            <Action name="Automove" state={automove ? 'On: pages follow demand' : 'Off: pages stay where they are'}>
              <Automove at={at} />
            </Action>
          </>
        )}
        <Action name="Statistics" state="Start the server's counters from 0">
          <ToolButton at={at} tool="resetStats" label="Reset statistics">
            {(form) => (
              <ChangeForm {...form} route="stats-resets" action="Reset statistics" body={{}}>
                <Text size="sm">
                  The server's lifetime counts of hits, misses, commands and evictions are lost, for every other monitor
                  that reads them too. Keys and Cachescope's history stay, with a gap of one poll.
                </Text>
              </ChangeForm>
            )}
          </ToolButton>
        </Action>
      </ul>
    </Section>
  );
}
