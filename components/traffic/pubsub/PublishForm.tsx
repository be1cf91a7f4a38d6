import { Button, Group, NativeSelect, Stack, Textarea } from '@mantine/core';
import { useState } from 'react';
import { Notice } from '@/components/ui/Notice';
import { useCluster } from '@/lib/client/use-clusters';
import { usePublish } from '@/lib/client/use-pubsub';
import { countOf } from '@/lib/model/units';
import { NodeAddress } from './NodeAddress';
import { TopicFields } from './TopicFields';
import { nameOf, type TopicDraft } from './topic';

export function PublishForm({ initial }: { initial: TopicDraft }) {
  const { id, nodes } = useCluster();
  const [draft, setDraft] = useState(initial);
  const [text, setText] = useState('');
  const [node, setNode] = useState('');
  const publish = usePublish(id);
  const primaries = nodes
    .filter(({ role }) => role === 'primary')
    .map(({ id: value, address: label }) => ({ value, label }));
  return (
    <form
      onSubmit={(event) => {
        event.preventDefault();
        const sharded = draft.kind === 'sharded';
        publish.mutate({ channel: nameOf(draft), message: { text }, sharded, node: node || undefined });
      }}
    >
      <Stack gap="sm">
        <Group gap="xs">
          <TopicFields kinds={['channel', 'sharded']} draft={draft} onChange={setDraft} />
          {primaries.length > 1 && (
            <NativeSelect
              size="xs"
              aria-label="Node"
              data={[{ value: '', label: 'Any node' }, ...primaries]}
              value={node}
              onChange={(event) => setNode(event.currentTarget.value)}
            />
          )}
        </Group>
        <Textarea
          label="Message"
          description="Subscribers act on it as they would on your application's own. It cannot be taken back."
          rows={6}
          spellCheck={false}
          data-autofocus
          value={text}
          onChange={(event) => setText(event.currentTarget.value)}
        />
        {publish.error && <Notice tone="critical">{publish.error.message}</Notice>}
        {publish.data && (
          <Notice tone="good">
            Published to {countOf(publish.data.receivers, 'subscriber')}
            {nodes.length > 1 && (
              <>
                {' '}
                on <NodeAddress id={publish.data.node} />. Redis does not count those on other nodes
              </>
            )}
            .
          </Notice>
        )}
        <Group justify="flex-end">
          <Button type="submit" disabled={draft.text === ''} loading={publish.isPending}>
            Publish
          </Button>
        </Group>
      </Stack>
    </form>
  );
}
