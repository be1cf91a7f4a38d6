import type { Budget } from '../budget';
import type { Value } from '../value';
import { SerializeReader } from './serialize';
import type { Entry } from './structures';

const VALUE_START = /^(N;|[bid]:[^;:]+;|[sOCE]:\d+:"|a:\d+:\{)/;
const MAX_BINARY_NAME = 127;
/** Without the `"`, `;` and `|` that would make it a stretch of the other form, or of a serialized value. */
const BINARY_NAME = /^[ !#-:<-{}-\xff]+$/;

/** The default handler, `php`, writes `name|value`. A control character in the name is some compressor's header. */
function startsPiped(start: string): boolean {
  const name = /^[ -{}-\xff]+\|/.exec(start)?.[0];
  return name !== undefined && VALUE_START.test(start.slice(name.length));
}

/** `php_binary` writes a byte that holds the name's length, the name, and the value. */
function startsBinary(start: string): boolean {
  const length = start.charCodeAt(0);
  const name = start.slice(1, 1 + length);
  return length <= MAX_BINARY_NAME && BINARY_NAME.test(name) && VALUE_START.test(start.slice(1 + length));
}

export const startsPhpSession = (start: string): boolean => startsPiped(start) || startsBinary(start);

/** References are numbered across all the variables. */
export function decodePhpSession(data: Buffer, budget: Budget): Value {
  const reader = new SerializeReader(data, budget);
  const binary = startsBinary(data.toString('latin1', 0, 2 * MAX_BINARY_NAME));
  const entries: Entry[] = [];
  do {
    entries.push([{ kind: 'string', bytes: binary ? reader.take(reader.byte()) : reader.until('|') }, reader.value()]);
  } while (reader.left > 0);
  return { kind: 'map', entries };
}
