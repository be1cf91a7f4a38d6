import {
  type Document,
  type ErrorCode,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  visit,
} from 'yaml';
import { Fault } from '@/lib/model/fault';
import { readTextFile } from './text-file';

export interface SettingsFile {
  /** Every value is text, exactly as written: only the schema knows whether `0123` is a port or a password. */
  written: Record<string, unknown>;
  /** `file:line` of a setting, or of the nearest section around it. */
  placeOf(path: PropertyKey[]): string;
}

const QUOTE = 'Put the value in quotes if it holds any of : # { } [ ] , & * ! | > % @';

// The parser's own messages quote the text, which may be a secret.
const syntaxAdvice: Partial<Record<ErrorCode, string>> = {
  BAD_INDENT: 'The indentation is wrong, or a bracket is not closed',
  BAD_DQ_ESCAPE: 'A backslash in double quotes must be doubled. Or use single quotes',
  BLOCK_AS_IMPLICIT_KEY: 'Check the indentation, and put a value that holds ": " in quotes',
  DUPLICATE_KEY: 'This setting is given twice',
  MISSING_CHAR: 'A quote, bracket, comma, colon or space is missing',
  MULTILINE_IMPLICIT_KEY: 'A name must be followed by a colon and a space',
  MULTIPLE_DOCS: 'The file must hold one document, but a second starts here',
  TAB_AS_INDENT: 'Indent with spaces, not tabs',
};

const NOT_UTF8 = 'This line is not UTF-8. Save the file as UTF-8';

// What copying from a page or a chat leaves behind, which the parser reports as something else.
const strayText: [RegExp, string][] = [
  [/\uFFFD/, NOT_UTF8],
  [/^\s*```/, 'Remove the ``` lines around the settings'],
  [/^\s*\/[/*]/, 'Start a comment with #'],
  [/\u00A0/, 'This line has a no-break space. Replace it with a plain one'],
];

function keepAsWritten(document: Document, refusal: (offset: number | undefined, message: string) => Fault): void {
  visit(document, {
    Alias(_, alias) {
      if (!alias.resolve(document)) throw refusal(alias.range?.[0], `This alias has no anchor. ${QUOTE}`);
    },
    Pair(_, { key }) {
      if (isNode(key) && !isScalar(key)) throw refusal(key.range?.[0], `A name must be plain text. ${QUOTE}`);
    },
    Scalar(_, scalar) {
      const { value, source = '', type, anchor, range } = scalar;
      const refuse = (message: string) => refusal(range?.[0], message);
      if (source.includes('\uFFFD')) throw refuse(NOT_UTF8);
      if (type === 'PLAIN' && /^[“‘„].*[”’“]$/.test(source)) throw refuse('Use straight quotes, not curly ones');
      if (anchor && value === null) throw refuse(`This anchor has no value. ${QUOTE}`);
      if (typeof value === 'number' || typeof value === 'boolean') scalar.value = source;
    },
  });
}

function offsetOf(document: Document, path: PropertyKey[]): number {
  let node: unknown = document.contents;
  let offset = 0;
  for (const step of path) {
    if (isAlias(node)) node = node.resolve(document);
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
    const start = isSeq(node) ? node.items[Number(step)] : pair?.key;
    if (!isNode(start) || !start.range) break;
    offset = start.range[0];
    node = pair ? pair.value : start;
  }
  return offset;
}

/** Reads YAML or JSON. */
export function readSettingsFile(file: string): SettingsFile {
  const lineCounter = new LineCounter();
  const text = readTextFile(file, `the settings file ${file}`);
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true, logLevel: 'error' });
  const placeAt = (offset = 0) => `${file}:${lineCounter.linePos(offset).line || 1}`;
  const refusal = (offset: number | undefined, message: string) =>
    new Fault('bad-settings', `${placeAt(offset)}: ${message}`);

  const [error] = [...document.errors, ...document.warnings];
  if (error) {
    const line = text.split('\n')[lineCounter.linePos(error.pos[0]).line - 1] ?? '';
    const advice = strayText.find(([pattern]) => pattern.test(line))?.[1] ?? syntaxAdvice[error.code] ?? QUOTE;
    throw refusal(error.pos[0], `Not valid YAML or JSON. ${advice}`);
  }
  keepAsWritten(document, refusal);
  const { contents } = document;
  const empty = contents === null || (isScalar(contents) && contents.value === null);
  if (!empty && !isMap(contents)) throw refusal(contents.range[0], 'The settings must be lines of "name: value"');
  try {
    return { written: document.toJS() ?? {}, placeOf: (path) => placeAt(offsetOf(document, path)) };
  } catch {
    throw refusal(0, 'The aliases expand too far, or a << merges something that is not a section');
  }
}
