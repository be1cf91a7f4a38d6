import { Fault } from '@/lib/model/fault';
import { stepsOf } from '@/lib/model/inside';
import type { Decoded } from './decode';
import { InnerValues } from './inner-values';
import { childOf, isContainer, keyLabel, sizeOf } from './shown';

const gone = () => new Fault('not-found', 'The value has no string there. It may have changed since it was read.');

/** The string that `inside` leads to: its bytes, what they decode to, and the keys on the way. */
export function openInside(outer: Decoded, inside: string): { data: Buffer; decoded: Decoded; path: string[] } {
  const steps = stepsOf(inside);
  if (!steps) throw new Fault('bad-request', 'That is not a way into a value.');
  const inner = new InnerValues(outer);
  const path: string[] = [];
  let [data, decoded] = [outer.bytes, outer];
  for (const { rows, as } of steps) {
    let { value } = decoded;
    for (const row of rows) {
      const parent = value && (inner.unwrap(value)?.value ?? value);
      if (!parent || !isContainer(parent) || row >= sizeOf(parent)) throw gone();
      const child = childOf(parent, row);
      path.push(keyLabel(child.key));
      value = child.value;
    }
    if (value?.kind !== 'string') throw gone();
    data = value.bytes;
    decoded = inner.open(data, as);
  }
  return { data, decoded, path };
}
