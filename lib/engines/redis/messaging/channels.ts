import type { ChannelName, Messaging } from '@/lib/engines/messaging';
import { Fault } from '@/lib/model/fault';
import type { Figure } from '@/lib/model/metrics';
import { formatCount } from '@/lib/model/units';
import { CLIENT_LINE_BYTES } from '../clients';
import { ownClientName } from '../handshake';
import { noRoomFor } from '../headroom';
import { fieldsOf, figureOf, parseInfo } from '../info';
import { batchesWithin, type Reader } from '../reader';
import { type Command, command, faultOf, isError, pairsOf, type Reply, textOf } from '../replies';

/** Redis has no cursor over channels, and serves nobody while it lists them. */
const MOST_CHANNELS = 50_000;
const MOST_CLIENTS = 10_000;
/** A guess at a name in a reply: a short prefix and a UUID. */
const CHANNEL_BYTES = 64;
const BATCH_CHANNELS = 250;

async function ask(reader: Reader, commands: Command[]): Promise<Reply[]> {
  const replies = await reader.send(commands);
  const error = replies.find(isError);
  if (error) throw faultOf(error, 'PUBSUB', reader.address);
  return replies;
}

/** PUBSUB NUMPAT counts a pattern once however many use it, so Cachescope's own cannot be taken off that. */
async function patternSubscriptions(reader: Reader, clients: Figure): Promise<Figure> {
  if (clients === null || clients > MOST_CLIENTS) return null;
  if (clients * CLIENT_LINE_BYTES > (await reader.room()).wholeBytes) return null;
  const [reply] = await reader.send([command('CLIENT', 'LIST', 'TYPE', 'pubsub')]);
  const [lines, own] = [textOf(reply)?.split('\n'), ownClientName()];
  const others = lines?.map((line) => fieldsOf(line, ' ')).filter(({ name }) => name !== own);
  return others?.reduce((sum, { psub }) => sum + (figureOf(psub) ?? 0), 0) ?? null;
}

export async function listChannels(reader: Reader): ReturnType<Messaging['channels']> {
  const [info] = await reader.send([command('INFO')]);
  if (isError(info)) throw faultOf(info, 'INFO', reader.address);
  const { stats } = parseInfo(textOf(info) ?? '');
  const channels: ChannelName[][] = [];
  for (const sharded of [false, true]) {
    const count = figureOf(sharded ? stats.pubsubshard_channels : stats.pubsub_channels);
    // A server from before sharded channels has no figure for them.
    if (count === 0 || (sharded && count === null)) continue;
    if (count !== null && count > MOST_CHANNELS) {
      throw new Fault(
        'too-large',
        `${reader.address} has ${formatCount(count)} channels. More than ${formatCount(MOST_CHANNELS)} are not listed, as that would hold up its clients.`,
      );
    }
    const refusal = noRoomFor('The list of channels', (count ?? 0) * CHANNEL_BYTES, await reader.room());
    if (refusal) throw refusal;
    const [names] = await ask(reader, [command('PUBSUB', sharded ? 'SHARDCHANNELS' : 'CHANNELS')]);
    if (Array.isArray(names)) channels.push(names.flatMap((name) => (Buffer.isBuffer(name) ? { name, sharded } : [])));
  }
  const clients = figureOf(stats.pubsub_clients ?? stats.connected_clients);
  const patterns = figureOf(stats.pubsub_patterns) === 0 ? 0 : await patternSubscriptions(reader, clients);
  return { channels: channels.flat(), patternSubscriptions: patterns };
}

export async function countSubscribers(reader: Reader, channels: ChannelName[]): Promise<number[]> {
  const counts: number[] = [];
  for await (const batch of batchesWithin(
    reader,
    channels,
    ({ name }) => name.length + CHANNEL_BYTES,
    BATCH_CHANNELS,
  )) {
    const commands = batch.map(({ name, sharded }) => command('PUBSUB', sharded ? 'SHARDNUMSUB' : 'NUMSUB', name));
    for (const reply of await ask(reader, commands)) counts.push(Number(pairsOf(reply)[0]?.[1] ?? 0));
  }
  return counts;
}
