import { setTimeout as sleep } from 'node:timers/promises';
import type { VictimListener } from '@/lib/engines/eviction-source';
import { sentOnce } from '@/lib/engines/write-faults';
import type { EvictionEvents } from '@/lib/model/diagnosis';
import { Fault } from '@/lib/model/fault';
import { settingsRefusal } from '../capabilities';
import type { Sender } from '../connection';
import type { RedisLink } from '../link';
import { command, faultOf, isError, unexpectedReply } from '../replies';
import { settingsOf } from '../tools/settings';
import { BacklogGuard } from './backlog-guard';

const SETTING = 'notify-keyspace-events';
const RECHECK_MS = 60_000;

/** `E` publishes by event, `e` is evictions, and `A` stands for most classes, `e` among them. */
export const withEvictionEvents = (flags: string): string =>
  `${flags}${flags.includes('E') ? '' : 'E'}${/[eA]/.test(flags) ? '' : 'e'}`;

/** A fault is returned, not thrown, when the server is well but keeps its settings to itself. */
async function flagsOf(sender: Sender): Promise<string | Fault> {
  const [reply = null] = await sender.send([command('CONFIG', 'GET', SETTING)]);
  if (isError(reply)) return settingsRefusal(reply) ?? faultOf(reply, 'CONFIG GET', sender.address);
  return settingsOf(reply)[SETTING] ?? unexpectedReply('CONFIG GET', sender.address);
}

export async function enableEvictionEvents(link: RedisLink): Promise<EvictionEvents> {
  const connection = await link.connection();
  const before = await flagsOf(connection);
  if (typeof before !== 'string') throw before;
  const after = withEvictionEvents(before);
  if (after !== before) await sentOnce('change', connection.ask(command('CONFIG', 'SET', SETTING, after)));
  return { before, after };
}

/** A hosted server hides the setting and may well have it on, so not knowing is a reason to listen. */
async function switchedOff(link: RedisLink): Promise<boolean> {
  const flags = await flagsOf(await link.connection());
  return typeof flags === 'string' && withEvictionEvents(flags) !== flags;
}

export async function watchVictims(
  link: RedisLink,
  listener: VictimListener,
  signal: AbortSignal,
): Promise<'switched-off'> {
  if (await switchedOff(link)) return 'switched-off';
  const connection = await link.separateConnection();
  const cancel = () => connection.drop(new Fault('cancelled', 'The watch was cancelled.'));
  signal.addEventListener('abort', cancel);
  try {
    if (signal.aborted) cancel();
    const guard = await BacklogGuard.open(link, connection, 'The watch on evictions');
    connection.listen(
      (_channel, key) => listener.wants() && listener.victim(key),
      (bytes) => guard.received(bytes),
    );
    await connection.ask(command('psubscribe', '__keyevent@*__:evicted'));
    listener.opened();
    do {
      await sleep(RECHECK_MS, null, { signal: connection.dropped }).catch(() => Promise.reject(connection.fault));
    } while (!(await switchedOff(link)));
    return 'switched-off';
  } finally {
    signal.removeEventListener('abort', cancel);
    cancel();
  }
}
