import { quoted } from '@/lib/engines/node-tools';
import { keyIdOf } from '@/lib/model/key-name';
import { commandCosts } from '@/lib/model/slow-commands';
import type { Stats } from '@/lib/model/stats';
import type { SlowLog } from '@/lib/model/tools';
import type { Sender } from '../connection';
import { isOwnClientName, ownClientName } from '../handshake';
import { command, faultOf, isError, numberOf, type Reply, textOf, unexpectedReply } from '../replies';
import { settingsOf } from './settings';

const MAX_ENTRIES = 128;
const MAX_WORDS = 32;
/** Redis cuts a word at 128 bytes and appends how many it left out. */
const WHOLE_WORD_BYTES = 128;
const MAX_WORD_BYTES = 160;
const THRESHOLD = 'slowlog-log-slower-than';
const MASK = '********';

/** Commands that can carry a password, and how many of their words cannot be one. Only newer servers redact them. */
const SAFE_WORDS: [RegExp, number][] = [
  [/^(auth|hello) /i, 1],
  [/^(acl setuser|config set|sentinel set) /i, 3],
  [/^sentinel config /i, 4],
  [/^migrate /i, 6],
];

export function commandTextOf(words: Buffer[]): string {
  const start = `${words.slice(0, 2).join(' ')} `;
  const safe = SAFE_WORDS.find(([pattern]) => pattern.test(start))?.[1] ?? MAX_WORDS;
  const shown = words.slice(0, safe).map((word) => {
    const text = quoted(word.subarray(0, MAX_WORD_BYTES));
    return /^"[^\s\\']+"$/.test(text) ? text.slice(1, -1) : text;
  });
  if (words.length > safe) shown.push(safe === MAX_WORDS ? '…' : MASK);
  return shown.join(' ');
}

/** Without `named`, the server refuses Cachescope a name, so any client without one could be it. */
function entryOf(reply: Reply, address: string, named: boolean): SlowLog['entries'][number] {
  const [id, seconds, micros, words, client, name] = Array.isArray(reply) ? reply : [];
  if (typeof id !== 'number' || typeof seconds !== 'number' || typeof micros !== 'number' || !Array.isArray(words)) {
    throw unexpectedReply('SLOWLOG GET', address);
  }
  const texts = words.filter((word) => Buffer.isBuffer(word));
  const [first, key] = texts;
  const commandName = first?.toString().toUpperCase() ?? '';
  const hasKey = key && key.length <= WHOLE_WORD_BYTES && commandCosts.get(commandName)?.byKey;
  // Before Redis 4 an entry does not say who sent it.
  const clientName = textOf(name);
  return {
    id,
    time: seconds * 1000,
    durationMs: micros / 1000,
    command: commandTextOf(texts),
    client: clientName || textOf(client) || null,
    name: commandName,
    keyId: hasKey ? keyIdOf(key) : null,
    own: clientName ? isOwnClientName(clientName) : named && clientName !== null ? false : null,
  };
}

export async function slowLogOf(sender: Sender, settings?: Stats): Promise<SlowLog> {
  const [entries, total, naming, setting = null] = await sender.send([
    command('SLOWLOG', 'GET', MAX_ENTRIES),
    command('SLOWLOG', 'LEN'),
    command('CLIENT', 'SETNAME', ownClientName()),
    ...(settings ? [] : [command('CONFIG', 'GET', THRESHOLD)]),
  ]);
  if (isError(entries)) throw faultOf(entries, 'SLOWLOG GET', sender.address);
  if (!Array.isArray(entries)) throw unexpectedReply('SLOWLOG GET', sender.address);
  const micros = (settings ?? settingsOf(setting))[THRESHOLD];
  return {
    entries: entries.slice(0, MAX_ENTRIES).map((entry) => entryOf(entry, sender.address, !isError(naming))),
    total: numberOf(total),
    thresholdMs: micros ? Number(micros) / 1000 : null,
  };
}
