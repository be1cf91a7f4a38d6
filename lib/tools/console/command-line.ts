import { Fault } from '@/lib/model/fault';

const MAX_LINE_BYTES = 16 * 1024;

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', '\\': '\\', '"': '"' };
const WORD = /"((?:[^"\\]|\\.)*)"|'([^']*)'|([^ \t"'][^ \t]*)/y;

const isBlank = (char: string | undefined) => char === ' ' || char === '\t';

function unescaped(text: string): string {
  return text.replace(/\\(x[\da-fA-F]{2}|.)/g, (_, code: string) => {
    const char = code.length === 3 ? String.fromCharCode(Number.parseInt(code.slice(1), 16)) : ESCAPES[code];
    if (char !== undefined) return char;
    throw new Fault('bad-request', 'Between double quotes, a backslash starts \\n, \\r, \\t, \\\\, \\" or \\xNN.');
  });
}

/** Cuts a line into words. Double quotes allow escapes, single quotes take all as it is. No error quotes the line. */
export function wordsOf(line: string): Buffer[] {
  if (Buffer.byteLength(line) > MAX_LINE_BYTES) {
    throw new Fault('bad-request', 'A command is at most 16 kB. Store a larger value from the Keys tab.');
  }
  if (/[\r\n\0]/.test(line)) {
    throw new Fault('bad-request', 'A command is one line. For a line break in a value, write \\n in double quotes.');
  }
  // One character a byte, so that \xNN and UTF-8 can share a word.
  const text = Buffer.from(line).toString('latin1');
  const pattern = new RegExp(WORD);
  const words: Buffer[] = [];
  for (let at = 0; at < text.length; at++) {
    if (isBlank(text[at])) continue;
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (!match) throw new Fault('bad-request', 'A quote is not closed.');
    at = pattern.lastIndex;
    if (at < text.length && !isBlank(text[at])) throw new Fault('bad-request', 'A space must follow a closing quote.');
    const [, double, single, bare = ''] = match;
    words.push(Buffer.from(double === undefined ? (single ?? bare) : unescaped(double), 'latin1'));
  }
  return words;
}
