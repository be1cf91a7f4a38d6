import { plainLayout } from './layout';
import { foldInto, formatNamespace } from './pattern';

const LONGEST = 64;
/** A word as programmers write them: lower case, camel case or capitals, and perhaps a version. */
const NAME = /^(?:[A-Z]?[a-z]+(?:[A-Z][a-z]{2,})*|[A-Z]+)?(?:\d{1,2}[a-z]?)?$/;
const LONGEST_WORD = 24;

/**
 * The first level of one key, with its ids folded: safe to show to someone who may not see keys. It is empty when
 * the key has no separator, is nothing but a namespace, or starts with something that may be a part of a token.
 */
export function namespaceOf(key: Buffer, layout = plainLayout): string {
  const end = layout.levelEnd(key, 0, key.length);
  if (end < 0 || end === key.length) return '';
  const units = new Uint16Array(LONGEST);
  const length = foldInto(units, key, 0, 0, end);
  if (length > LONGEST) return '';
  const namespace = formatNamespace(units.subarray(0, length));
  // `_` and `/` are also letters of base64, so they may have cut a token in two.
  if (/[_/]$/.test(namespace) && !/^(?:[a-z]{2}|<id>|[_/]|[A-Z][a-z]{3}|[A-Z]{4})/.test(namespace)) return '';
  const words = namespace.split(/<id>|%3[Aa]|[-:/_.{}\\ |#$]/);
  const isName = (word: string) => word.length <= LONGEST_WORD && NAME.test(word);
  return words.every(isName) ? namespace : '';
}
