import { Anchor, Button, Group, Stack, Text, Title } from '@mantine/core';
import { Square } from 'lucide-react';
import { useState } from 'react';
import { Empty } from '@/components/ui/Empty';
import { Loaded } from '@/components/ui/Loaded';
import { Notice } from '@/components/ui/Notice';
import { formatClock } from '@/components/ui/time';
import { type Column, VirtualTable } from '@/components/ui/VirtualTable';
import { CopyText } from '@/components/values/CopyText';
import { LayerChips } from '@/components/values/LayerChips';
import { LongText } from '@/components/values/LongText';
import { useCancelJob } from '@/lib/client/use-job';
import { useMessages } from '@/lib/client/use-pubsub';
import type { Message, MessagesReply } from '@/lib/model/pubsub';
import { countOf, formatBytes } from '@/lib/model/units';
import { figureColumn, nameColumn } from '../columns';
import { NodeAddress } from './NodeAddress';
import { kindTitles } from './topic';

const LINE_CHARS = 200;

const columnsOf = (onChoose: (message: Message) => void): Column<Message>[] => [
  { id: 'time', header: 'Time', width: 88, secondary: true, cell: ({ time }) => formatClock(time) },
  { ...nameColumn<Message>('Channel', ({ channel }) => channel), width: 160 },
  {
    id: 'message',
    header: 'Message',
    cell: (message) => (
      <Anchor component="button" size="xs" ff="monospace" maw="100%" truncate onClick={() => onChoose(message)}>
        {message.text.slice(0, LINE_CHARS).trim() || '(blank)'}
      </Anchor>
    ),
  },
  figureColumn('Size', ({ bytes }) => formatBytes(bytes), true),
];

function statusOf({ job: { state, result }, messages }: MessagesReply): string {
  const topic = `${kindTitles[result.kind].toLowerCase()} ${result.name}`;
  const shown = messages.length < result.messages ? ` Only ${messages.length} of the latest are shown.` : '';
  return `${state === 'running' ? 'Watching' : 'Stopped watching'} ${topic}: ${countOf(result.messages, 'message')}, ${formatBytes(result.bytes)}.${shown}`;
}

function Chosen({ message }: { message: Message }) {
  return (
    <Stack component="section" aria-label="Message" gap="xs">
      <Group gap="xs">
        <Title order={3}>Message {message.number}</Title>
        <LayerChips layers={message.layers} guessed={message.guessed} />
        <Text size="xs" c="dimmed" mr="auto">
          {formatBytes(message.bytes)} from <NodeAddress id={message.node} />
        </Text>
        <CopyText label={message.truncated ? 'Copy preview' : 'Copy message'} text={message.text} />
      </Group>
      {message.truncated && <Notice>This is only the start of the message.</Notice>}
      <LongText text={message.text} />
    </Stack>
  );
}

export function Messages({ id }: { id: string }) {
  const view = useMessages(id);
  const stop = useCancelJob();
  // Kept whole, so that it can be read while newer messages push it out of the list.
  const [chosen, setChosen] = useState<Message | null>(null);
  return (
    <Loaded query={view} height={160}>
      {(reply) => {
        const { job, messages } = reply;
        const running = job.state === 'running';
        const problems = [stop.error, job.error, ...job.nodes.map(({ error }) => error)].flatMap(
          (p) => p?.message ?? [],
        );
        return (
          <>
            <Group gap="xs" justify="space-between" wrap="nowrap" mih={30}>
              <Text size="sm" style={{ overflowWrap: 'anywhere' }}>
                {statusOf(reply)}
              </Text>
              {running && (
                <Button
                  size="xs"
                  variant="default"
                  flex="none"
                  leftSection={<Square size={12} aria-hidden />}
                  loading={stop.isPending}
                  onClick={() => stop.mutate(id, { onSuccess: () => void view.refetch() })}
                >
                  Stop
                </Button>
              )}
            </Group>
            {[...new Set(problems)].map((problem) => (
              <Notice key={problem} tone="critical">
                {problem}
              </Notice>
            ))}
            {messages.length === 0 ? (
              <Empty title={running ? 'Waiting for a message' : 'No message arrived'} />
            ) : (
              <VirtualTable
                label="Messages"
                columns={columnsOf(setChosen)}
                count={messages.length}
                rowAt={(at) => messages.at(-1 - at)}
                isMarked={({ number }) => number === chosen?.number}
                maxHeight={354}
              />
            )}
            {chosen && <Chosen message={chosen} />}
          </>
        );
      }}
    </Loaded>
  );
}
