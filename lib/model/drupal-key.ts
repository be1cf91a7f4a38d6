import { keyNameOf } from './key-name';

/** Drupal's memcache module stores an item at `urlencode("<site>:<bin>:-<cache id>")`. The site is optional. */

const COLON = '%3A';
const BIN_END = `${COLON}-`;
const HEAD = /^(?:([\w.%+-]+)%3A)?([A-Za-z][\w.]*)$/;
/** A key that would pass 250 bytes is cut to this length, behind a hash of its cache id. */
export const HASHED_LENGTH = 249;

/** Its parts as stored, still encoded. */
export interface DrupalKey {
  site: string;
  bin: string;
  cid: string;
  /** What every key of the bin starts with, and no other. */
  binPrefix: string;
  hashed: boolean;
}

export function drupalKeyOf(name: string): DrupalKey | null {
  const end = name.indexOf(BIN_END);
  const [, site = '', bin] = (end > 0 && end < HASHED_LENGTH && HEAD.exec(name.slice(0, end))) || [];
  if (!bin) return null;
  const cid = name.slice(end + BIN_END.length);
  const hashed = name.length === HASHED_LENGTH && /^[0-9a-f]{32,128}-/.test(cid);
  return { site, bin, cid, binPrefix: name.slice(0, end + BIN_END.length), hashed };
}

export const sitePrefixOf = (site: string): string => site && site + COLON;

/** As PHP's function of this name. */
export const urlencode = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => {
    const char = String.fromCharCode(byte);
    if (char === ' ') return '+';
    return /[\w.-]/.test(char) ? char : `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  }).join('');

/** For display. An escape that a cut left incomplete stays as it is. */
export const readableOf = (encoded: string): string =>
  encoded
    .replaceAll('+', ' ')
    .replace(/(?:%[0-9A-F]{2})+/g, (run) =>
      keyNameOf(Uint8Array.from(run.slice(1).split('%'), (hex) => Number.parseInt(hex, 16))),
    );

/** What to search for to find readable text. Escapes in it are kept, and so are a glob's wildcards. */
export const storedFormOf = (text: string, glob: boolean): string =>
  text.replace(glob ? /%[0-9A-F]{2}|\[[^\]]*\]|[*?]|(.)/gsu : /%[0-9A-F]{2}|\+|(.)/gsu, (kept, char?: string) =>
    char ? urlencode(new TextEncoder().encode(char)) : kept,
  );

/** A namespace as people read it: `shop:render:` for Drupal's `shop%3Arender%3A`. */
export const labelOf = (namespace: string): string => (namespace.endsWith('%3A') ? readableOf(namespace) : namespace);
