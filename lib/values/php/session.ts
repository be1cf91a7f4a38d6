import type { Budget } from '../budget';
import type { Value } from '../value';
import { SerializeReader } from './serialize';
import type { Entry } from './structures';

/** PHP's default session format: `name|value`, repeated. References are numbered across all the variables. */
export function decodePhpSession(data: Buffer, budget: Budget): Value {
  const reader = new SerializeReader(data, budget);
  const entries: Entry[] = [];
  do {
    entries.push([{ kind: 'string', bytes: reader.until('|') }, reader.value()]);
  } while (reader.left > 0);
  return { kind: 'map', entries };
}
