import { Utils } from 'memjs';
import type { KeyFacts, StoredValue } from '@/lib/engines/cache-node';
import type { OwnTraffic } from '@/lib/engines/reading';
import { Fault } from '@/lib/model/fault';
import { type Stats, StatsGroup } from '@/lib/model/stats';
import { flushForbidden } from '../capabilities';
import { countRead } from '../items/item-commands';
import { badReply } from '../reply-faults';
import { type BinaryCommand, MORE } from './channel';
import { Opcode, type Packet, Status } from './packets';

const MAX_KEY_BYTES = 250;
/** The most that `-I` allows, with room for the packet around it. */
const MAX_ITEM_REPLY_BYTES = 1024 ** 3 + 1024;
const FLAGS_BYTES = 4;

/** Only the status is quoted: the text beside it is the server's to choose. */
export function refusalOf({ header: { status } }: Packet, command: string): Fault {
  if (status === Status.notAllowed) return new Fault('denied', `The server does not allow "${command}".`);
  if (status === Status.unknownCommand || status === Status.notFound) {
    return new Fault('unsupported', `The server does not know the command "${command}".`);
  }
  return new Fault('rejected', `The server refused "${command}" with status 0x${status.toString(16)}.`);
}

export function checked(key: Buffer): Buffer {
  if (key.length > 0 && key.length <= MAX_KEY_BYTES) return key;
  throw new Fault('bad-request', `A memcached key has 1 to ${MAX_KEY_BYTES} bytes, and this one has ${key.length}.`);
}

function wasFound(packet: Packet, command: string): boolean {
  const { status } = packet.header;
  if (status !== Status.ok && status !== Status.notFound) throw refusalOf(packet, command);
  return status === Status.ok;
}

/** null from a server that speaks only the binary protocol but has no logins. */
export const mechanismsCommand: BinaryCommand<string[] | null> = {
  opcode: Opcode.listMechanisms,
  take(packet) {
    if (packet.header.status === Status.unknownCommand) return null;
    return packet.header.status === Status.ok ? packet.val.toString('latin1').split(' ') : [];
  },
};

/** `finish` runs as the last packet is parsed, before the reply to any later command. */
export function statsCommand<T>(group: StatsGroup, finish: (stats: Stats) => T): BinaryCommand<T> {
  // The server matches the group by prefix, and "reset" would clear its counters.
  if (!StatsGroup.options.includes(group)) throw new Fault('bad-request', 'memcached has no such group of statistics.');
  const key = group === 'general' ? '' : group;
  const stats: Stats = {};
  return {
    opcode: Opcode.stat,
    key,
    take(packet) {
      if (packet.header.status !== Status.ok) throw refusalOf(packet, `stats ${key}`.trim());
      if (packet.key.length === 0) return finish(stats);
      stats[packet.key.toString()] = packet.val.toString();
      return MORE;
    },
  };
}

/** The binary protocol tells nothing of an item's expiry, size or age. */
export const unknownFacts: KeyFacts = {
  type: 'string',
  bytes: null,
  ttlSec: null,
  idleSec: null,
  slab: null,
  fetched: null,
};

/** Marks the item as used: the binary protocol has no other way to read. */
export const getCommand = (key: Buffer, keepBytes: number, own: OwnTraffic): BinaryCommand<StoredValue | null> => ({
  opcode: Opcode.get,
  key: checked(key),
  keepBytes,
  maxBytes: MAX_ITEM_REPLY_BYTES,
  onStatus(status) {
    if (status === Status.ok || status === Status.notFound) countRead(own, status === Status.ok);
  },
  take(packet) {
    if (!wasFound(packet, 'get')) return null;
    const { header, extras, val: data, length } = packet;
    if (extras.length !== FLAGS_BYTES) throw badReply('a value without its flags');
    const cas = header.cas.readBigUInt64BE();
    return {
      ...unknownFacts,
      flags: extras.readUInt32BE(),
      // With -C, every item's CAS is 0.
      version: cas === 0n ? null : String(cas),
      data,
      length,
      truncated: data.length < length,
    };
  },
});

export const deleteCommand = (key: Buffer, own: OwnTraffic): BinaryCommand<boolean> => ({
  opcode: Opcode.delete,
  key: checked(key),
  take(packet) {
    const found = wasFound(packet, 'delete');
    own.ops++;
    return found;
  },
});

export const flushCommand = (delaySec: number): BinaryCommand<void> => ({
  opcode: Opcode.flush,
  extras: delaySec ? Utils.makeExpiration(delaySec) : undefined,
  take(packet) {
    // -F answers with the status of a failed login.
    if (packet.header.status === Status.notAllowed) throw new Fault('denied', flushForbidden);
    if (packet.header.status !== Status.ok) throw refusalOf(packet, 'flush');
  },
});
