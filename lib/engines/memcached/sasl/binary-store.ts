import type { OwnTraffic } from '@/lib/engines/reading';
import { countWrite, type ItemStore, type Write, type Written } from '../items/item-store';
import { nullIfRefused } from '../reply-faults';
import { checked, getCommand, refusalOf, statsCommand } from './commands';
import type { SaslLink } from './link';
import { Opcode } from './packets';

const WRITTEN_BY_STATUS: Record<number, Written> = {
  0: 'done',
  1: 'missing',
  2: 'exists',
  3: 'too-large',
  5: 'not-stored',
  6: 'not-a-number',
  130: 'out-of-memory',
};

/** As a counter's expiry, this keeps the server from creating it. */
const DO_NOT_CREATE = 0xffffffff;

function extrasOf(write: Write): Buffer | undefined {
  if (write.op === 'append' || write.op === 'prepend') return undefined;
  if ('by' in write) {
    const extras = Buffer.alloc(20);
    extras.writeBigUInt64BE(write.by);
    extras.writeUInt32BE(DO_NOT_CREATE, 16);
    return extras;
  }
  const extras = Buffer.alloc(write.op === 'touch' ? 4 : 8);
  if ('flags' in write) extras.writeUInt32BE(write.flags);
  extras.writeUInt32BE(write.exptime, extras.length - 4);
  return extras;
}

export const binaryStore = (link: SaslLink, own: OwnTraffic): ItemStore => ({
  read: async (key, maxBytes) => link.fetch(getCommand(key, maxBytes, own)),
  write: async (key, write) =>
    link.send<Written>({
      opcode: Opcode[write.op],
      key: checked(key),
      extras: extrasOf(write),
      value: 'data' in write ? write.data : undefined,
      cas: write.cas ? BigInt(write.cas) : undefined,
      take(packet) {
        const written = WRITTEN_BY_STATUS[packet.header.status];
        if (!written) throw refusalOf(packet, write.op);
        countWrite(own, write.op, written);
        return written;
      },
    }),
  canTouch: () => true,
  general: async () => (await link.send(statsCommand('general', (stats) => stats)).catch(nullIfRefused)) ?? {},
  settings: () => link.ready().then(() => link.settings),
});
