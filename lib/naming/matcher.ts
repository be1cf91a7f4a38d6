import type { Match } from '@/lib/model/keys';
import { globLiterals, matchesGlob, parseGlob } from './glob';
import { ID, matchEnd, parseNamespace } from './namespaces/pattern';

export interface Matcher {
  /** Whether the key in `source[start..end)` matches. */
  test(source: Uint8Array, start: number, end: number): boolean;
  /** What every match starts with; it may be empty. */
  prefix: Buffer;
  /** Bytes that every match contains, so that a search can skip to them. */
  needle?: Buffer;
  /** Whether containing the needle is the whole test. */
  needleSuffices?: boolean;
}

function holdsAt(source: Uint8Array, at: number, text: Uint8Array): boolean {
  for (let offset = 0; offset < text.length; offset++) if (source[at + offset] !== text[offset]) return false;
  return true;
}

/** Matches exactly the keys that the tree counts under `namespace`. */
export function namespaceMatcher(namespace: string): Matcher {
  const pattern = parseNamespace(namespace);
  const firstId = pattern.indexOf(ID);
  return {
    prefix: Buffer.from(firstId < 0 ? pattern : pattern.subarray(0, firstId)),
    test: (source, start, end) => matchEnd(pattern, source, start, end) >= 0,
  };
}

const escaped = (text: string) => text.replace(/[\\*?[]/g, '\\$&');

function globMatcher(glob: string, ignoreCase: boolean | undefined): Matcher {
  const steps = parseGlob(glob, { ignoreCase });
  const [prefix = Buffer.alloc(0), ...later] = globLiterals(steps);
  const [needle] = later.sort((a, b) => b.length - a.length);
  return { prefix, needle, test: (source, start, end) => matchesGlob(steps, source, start, end) };
}

export function matcherOf(match: Match): Matcher {
  if ('namespace' in match) return namespaceMatcher(match.namespace);
  if ('glob' in match) return globMatcher(match.glob, match.ignoreCase);
  if (match.ignoreCase) {
    return globMatcher('prefix' in match ? `${escaped(match.prefix)}*` : `*${escaped(match.contains)}*`, true);
  }
  if ('prefix' in match) {
    const prefix = Buffer.from(match.prefix);
    return { prefix, test: (source, start, end) => end - start >= prefix.length && holdsAt(source, start, prefix) };
  }
  const text = Buffer.from(match.contains);
  const test: Matcher['test'] = (source, start, end) => {
    for (let at = start; at <= end - text.length; at++) if (holdsAt(source, at, text)) return true;
    return false;
  };
  return { prefix: Buffer.alloc(0), needle: text, needleSuffices: true, test };
}
