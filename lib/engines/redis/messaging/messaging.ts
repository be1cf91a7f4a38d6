import { once } from 'node:events';
import { movedFault } from '@/lib/engines/key-outcomes';
import type { ChannelName, Messaging, Topic } from '@/lib/engines/messaging';
import { sentOnce } from '@/lib/engines/write-faults';
import { Fault } from '@/lib/model/fault';
import { matchesGlob, parseServerGlob } from '@/lib/naming/glob';
import { BacklogGuard } from '../capture/backlog-guard';
import type { Sender } from '../connection';
import type { RedisLink } from '../link';
import { type Command, command, faultOf, isError, type Reply } from '../replies';
import { redirectOf } from '../topology/redirects';
import { countSubscribers, listChannels } from './channels';
import { readGroups, readPending } from './groups';

/** ioredis knows these only in lower case. */
const SUBSCRIBE = { channel: 'subscribe', pattern: 'psubscribe', sharded: 'ssubscribe' } as const;

async function askOfChannel(sender: Sender, sent: Command): Promise<Reply> {
  const [reply = null] = await sender.send([sent]);
  if (!isError(reply)) return reply;
  const movedTo = redirectOf(reply, sender.address);
  if (movedTo) throw movedFault(sender.address, movedTo);
  if (/^NOPERM .*permissions to access .*channel/.test(reply.message)) {
    throw new Fault('denied', 'This Redis user is not permitted to use that channel. Add &PATTERN with ACL SETUSER.');
  }
  if (/^ERR unknown command .(ssubscribe|spublish)/i.test(reply.message)) {
    throw new Fault('unsupported', 'This server has no sharded channels. They came with Redis 7.');
  }
  throw faultOf(reply, sent.args[0].toUpperCase(), sender.address);
}

const isTo = (topic: Topic, { name, sharded }: ChannelName) =>
  topic.kind === (sharded ? 'sharded' : 'channel') && topic.name.equals(name);

const receives = (topic: Topic, channel: ChannelName) =>
  topic.kind === 'pattern'
    ? !channel.sharded && matchesGlob(parseServerGlob(topic.name), channel.name, 0, channel.name.length)
    : isTo(topic, channel);

export function redisMessaging(link: RedisLink, defaultDb: number): Messaging {
  const own = new Set<Topic>();
  const ownCount = (counts: (topic: Topic) => boolean) => [...own].filter(counts).length;

  return {
    groups: async (key, { db = defaultDb }) => readGroups(await link.reader(), key, db),
    pending: async (key, { db = defaultDb, ...page }) => readPending(await link.reader(), key, { ...page, db }),
    channels: async () => listChannels(await link.reader()),

    async subscribers(channels) {
      const counts = await countSubscribers(await link.reader(), channels);
      return channels.map((channel, at) => Math.max(0, (counts[at] ?? 0) - ownCount((topic) => isTo(topic, channel))));
    },

    async subscribe({ kind, name }, listener, signal) {
      await link.connection();
      const connection = await link.ownedConnection();
      const topic = { kind, name };
      const end = () => connection.drop(new Fault('cancelled', 'The subscription has ended.'));
      signal.addEventListener('abort', end);
      try {
        if (signal.aborted) return;
        const guard = await BacklogGuard.open(link, connection, 'The live view');
        connection.listen(listener.message, (bytes) => guard.received(bytes));
        await askOfChannel(connection, command(SUBSCRIBE[kind], name));
        own.add(topic);
        listener.opened();
        if (!connection.fault) await once(connection.dropped, 'abort');
        if (connection.fault?.code !== 'cancelled') throw connection.fault;
      } finally {
        own.delete(topic);
        signal.removeEventListener('abort', end);
        end();
      }
    },

    async publish(channel, message) {
      const connection = await link.keyConnection();
      const ours = ownCount((topic) => receives(topic, channel));
      const sent = command(channel.sharded ? 'SPUBLISH' : 'PUBLISH', channel.name, message);
      return Math.max(0, Number(await sentOnce('publication', askOfChannel(connection, sent))) - ours);
    },
  };
}
