import type { Bytes } from '@/lib/model/members';
import type { PubSubChannel, TopicKind } from '@/lib/model/pubsub';

/** As a form holds it. A name from the list keeps its exact bytes until it is edited, since they may not be text. */
export interface TopicDraft {
  kind: TopicKind;
  text: string;
  base64?: string | null;
}

export const kindTitles: Record<TopicKind, string> = {
  channel: 'Channel',
  pattern: 'Pattern',
  sharded: 'Sharded channel',
};

export const draftOf = ({ name, base64, sharded }: PubSubChannel): TopicDraft => ({
  kind: sharded ? 'sharded' : 'channel',
  text: name,
  base64,
});

export const nameOf = ({ text, base64 }: TopicDraft): Bytes => (base64 ? { base64 } : { text });
