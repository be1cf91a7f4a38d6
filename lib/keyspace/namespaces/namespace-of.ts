import { plainLayout } from './layout';
import { foldInto, formatNamespace } from './pattern';

const LONGEST = 64;
const LONGEST_WORD = 24;
/** A word as programmers write them: lower case, camel case or capitals, and perhaps a version. */
const NAME = /^(?:[A-Z]?[a-z]+(?:[A-Z][a-z]{2,})*|[A-Z]+)?(?:\d{1,2}[a-z]?)?$/;
const isName = (word: string) => word.length <= LONGEST_WORD && NAME.test(word);

/** `_` and `/` are letters of base64 too, so what comes before one may be the start of a token. */
function mayBeCutToken(key: Buffer): boolean {
  const text = key.toString('latin1', 0, LONGEST);
  const run = /^[\w/+=-]*/.exec(text)?.[0] ?? '';
  const words = run.split(/[-_/]/);
  const random = (word: string) => /[a-z]/.test(word) && /[A-Z]/.test(word) && !isName(word);
  if (run.length < 16 || !words.some(random)) return false;
  return !/^[a-z]{4,}(?:-[a-z]+)*[_/]/.test(run);
}

/**
 * The first level of one key, with its ids folded, for showing where the key itself may not be. It is empty when the
 * key has no separator, is nothing but a namespace, or starts with what may be a part of a token or of an address.
 */
export function namespaceOf(key: Buffer, layout = plainLayout): string {
  const end = layout.levelEnd(key, 0, key.length);
  if (end < 0 || end === key.length || mayBeCutToken(key)) return '';
  if (/^[^:/]*@/.test(key.toString('latin1', 0, 2 * LONGEST))) return '';
  const units = new Uint16Array(LONGEST);
  const length = foldInto(units, key, 0, 0, end);
  if (length > LONGEST) return '';
  const namespace = formatNamespace(units.subarray(0, length));
  return namespace.split(/<id>|%3[Aa]|[-:/_.{}\\ |#$]/).every(isName) ? namespace : '';
}
