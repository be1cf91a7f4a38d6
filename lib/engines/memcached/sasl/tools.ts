import { type NodeTools, noTools } from '@/lib/engines/node-tools';
import { sentOnce } from '@/lib/engines/write-faults';
import { neverInMemcached } from '../tools/tools';
import type { BinaryCommand } from './channel';
import { refusalOf } from './commands';
import type { SaslLink } from './link';
import { Opcode, Status } from './packets';

const resetCommand: BinaryCommand<void> = {
  opcode: Opcode.stat,
  key: 'reset',
  take(packet) {
    if (packet.header.status !== Status.ok) throw refusalOf(packet, 'stats reset');
  },
};

export const saslTools = async (link: SaslLink): Promise<NodeTools> => ({
  ...noTools('This needs the text protocol, and with SASL memcached speaks only its binary one.'),
  ...neverInMemcached,
  resetStats: () => sentOnce('reset', link.send(resetCommand)),
});
