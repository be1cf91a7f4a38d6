import type { Connection } from '@/lib/model/connections';
import { sumKnown } from '@/lib/model/metrics';
import { fieldsOf, figureOf } from './info';

export const CLIENT_LINE_BYTES = 400;

const STATE_BY_FLAG = [
  ['O', 'monitoring'],
  ['S', 'replica'],
  ['M', 'primary'],
  ['c', 'closing'],
  ['A', 'closing'],
  ['b', 'blocked'],
  ['P', 'subscribed'],
  ['x', 'in a transaction'],
] as const;

function stateOf(flags: string, unsentBytes: number | null): string {
  return STATE_BY_FLAG.find(([flag]) => flags.includes(flag))?.[1] ?? (unsentBytes ? 'writing' : 'waiting');
}

export function parseClientList(text: string, ownName: string): Connection[] {
  return text.split(/\r?\n/).flatMap((line) => {
    const { id, addr, flags = '', idle, age, name, user, cmd, omem, qbuf, 'tot-mem': total } = fieldsOf(line, ' ');
    if (!id || !addr) return [];
    return {
      id,
      address: addr,
      host: addr.replace(/:\d+$/, '').replace(/^\[(.*)\]$/, '$1'),
      state: stateOf(flags, figureOf(omem)),
      idleSec: figureOf(idle),
      ageSec: figureOf(age),
      name: name || null,
      user: user || null,
      lastCommand: cmd && cmd !== 'NULL' ? cmd.replace('|', ' ') : null,
      bufferBytes: figureOf(total) ?? sumKnown([figureOf(omem), figureOf(qbuf)]),
      own: name === ownName,
    };
  });
}
