import { drupalKeyOf, HASHED_LENGTH } from '@/lib/model/drupal-key';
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

/** Namespaces of several words, which an id follows. */
const SESSIONS = /^(?:memc\.sess\.key\.|PHPREDIS_SESSION:)(?=.)/s;
/** Too short for a session id. Sites have such names: `d10prod`. */
const SHORT_WORD = /^[a-z\d]{0,12}$/;

const MOST_REMEMBERED = 500;
const units = new Uint16Array(2 * LONGEST);
/** By pattern. A census asks for thousands of keys that share a few. */
const remembered = new Map<string, { namespace: string; words: string[] }>();

function foldedUpTo(key: Buffer, end: number, longest: number, mayShow: (word: string) => boolean): string {
  const length = foldInto(units, key, 0, 0, end);
  if (length > longest) return '';
  let pattern = '';
  for (let at = 0; at < length; at++) pattern += String.fromCharCode(units[at] as number);
  let known = remembered.get(pattern);
  if (!known) {
    const namespace = formatNamespace(units.subarray(0, length));
    known = { namespace, words: namespace.split(/<id>|%3[Aa]|[-:/_.{}\\ |#$]/) };
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(pattern, known);
  }
  return known.words.every(mayShow) ? known.namespace : '';
}

/**
 * The first level of one key, or a Drupal key's site and bin, with ids folded, for showing where the key itself may not
 * be. It is empty when the key has no separator, is nothing but a namespace, or starts with what may be a part of a
 * token or of an address.
 */
export function namespaceOf(key: Buffer, layout = plainLayout): string {
  const head = key.toString('latin1', 0, HASHED_LENGTH + 1);
  const sessions = SESSIONS.exec(head)?.[0];
  if (sessions) return sessions;
  const end = layout.levelEnd(key, 0, key.length);
  if (end < 0 || end === key.length || mayBeCutToken(key)) return '';
  if (/^[^:/]*@/.test(key.toString('latin1', 0, 2 * LONGEST))) return '';
  const binEnd = drupalKeyOf(head)?.binPrefix.lastIndexOf('-');
  const bin = binEnd && foldedUpTo(key, binEnd, 2 * LONGEST, (word) => isName(word) || SHORT_WORD.test(word));
  return bin || foldedUpTo(key, end, LONGEST, isName);
}
