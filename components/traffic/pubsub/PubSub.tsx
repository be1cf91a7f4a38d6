import { Button, Grid, Group, Modal, Stack } from '@mantine/core';
import { Play, Send } from 'lucide-react';
import { useState } from 'react';
import { Empty } from '@/components/ui/Empty';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { Notice } from '@/components/ui/Notice';
import { Section } from '@/components/ui/Section';
import { useCluster } from '@/lib/client/use-clusters';
import { useCancelJob } from '@/lib/client/use-job';
import { useSubscribe } from '@/lib/client/use-pubsub';
import { useWhyNotChange } from '@/lib/client/use-session';
import { useUrlState } from '@/lib/client/use-url-state';
import { TopicKind } from '@/lib/model/pubsub';
import { ChannelList } from './ChannelList';
import { Messages } from './Messages';
import { PublishForm } from './PublishForm';
import { TopicFields } from './TopicFields';
import { draftOf, nameOf, type TopicDraft } from './topic';

export function PubSub() {
  const cluster = useCluster();
  const [params, update] = useUrlState();
  const [draft, setDraft] = useState<TopicDraft>({ kind: 'channel', text: '' });
  const [publishing, setPublishing] = useState(false);
  const [subscribe, cancel] = [useSubscribe(cluster.id), useCancelJob()];
  const whyNot = useWhyNotChange(cluster);
  const watched = params.get('watch');

  function watch(topic: TopicDraft) {
    setDraft(topic);
    subscribe.mutate(
      { kind: topic.kind, name: nameOf(topic) },
      {
        onSuccess: ({ id }) => {
          if (watched && watched !== id) cancel.mutate(watched);
          update({ watch: id });
        },
      },
    );
  }

  const publish = (
    <GuardedButton
      size="xs"
      variant="default"
      leftSection={<Send size={12} aria-hidden />}
      whyNot={whyNot}
      onClick={() => setPublishing(true)}
    >
      Publish…
    </GuardedButton>
  );
  return (
    <Grid>
      <Grid.Col span={{ base: 12, lg: 4 }}>
        <ChannelList onChoose={(channel) => watch(draftOf(channel))} />
      </Grid.Col>
      <Grid.Col span={{ base: 12, lg: 8 }}>
        <Section title="Live view" hint="Shows what is published from now on, for five minutes." actions={publish}>
          <Stack gap="sm">
            <form
              onSubmit={(event) => {
                event.preventDefault();
                watch(draft);
              }}
            >
              <Group gap="xs">
                <TopicFields kinds={TopicKind.options} draft={draft} onChange={setDraft} />
                <Button
                  type="submit"
                  size="xs"
                  leftSection={<Play size={12} aria-hidden />}
                  disabled={draft.text === ''}
                  loading={subscribe.isPending}
                >
                  Watch
                </Button>
              </Group>
            </form>
            {subscribe.error && <Notice tone="critical">{subscribe.error.message}</Notice>}
            <Notice>
              While it watches, Cachescope is a subscriber: publishers are told of one more receiver, even where nobody
              else listens. The counts on this page leave it out.
            </Notice>
            {watched ? (
              <Messages key={watched} id={watched} />
            ) : (
              <Empty title="Nothing is being watched">Choose a channel from the list, or name one or a pattern.</Empty>
            )}
          </Stack>
        </Section>
        <Modal opened={publishing} onClose={() => setPublishing(false)} title="Publish a message" size="lg">
          <PublishForm initial={draft.kind === 'pattern' ? { kind: 'channel', text: '' } : draft} />
        </Modal>
      </Grid.Col>
    </Grid>
  );
}
