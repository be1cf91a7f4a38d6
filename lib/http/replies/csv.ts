import { download, streamOf } from './replies';

export type Cell = string | number | boolean | null;

type Batches = Iterable<Cell[][]> | AsyncIterable<Cell[][]>;

const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*';

/** Text that a spreadsheet would run, or turn into a number, a date, a truth value or an error. */
const MISREAD = [
  /^(?:\s*[=+\-@＝＋－＠#']|[\t\r\n])/,
  // An IPv4 address stays text by itself.
  /^(?!\d+(?:\.\d+){3})[\s$€£(.,]*\d[\d\s.,:/%)€e+-]*(?:[ap]m?)?$/i,
  new RegExp(`^(?:true|false|${MONTH}[\\s./-]*\\d[\\d\\s,./-]*|\\d+[\\s./-]*${MONTH}[\\d\\s./-]*)$`, 'i'),
];

/** Such text gets a leading apostrophe; a script takes one off to get the text back. null is an empty cell. */
function cellOf(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = MISREAD.some((pattern) => pattern.test(cell)) ? `'${cell}` : cell;
  // Where semicolons part cells, the quotes are not always honoured, so what follows one must not be a formula either.
  const inert = text.replace(/(?<=[;\t])(?=[ "]*[=+\-@'])/g, "'");
  return /[",;\s]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

export const csvRow = (cells: readonly Cell[]): string => `${cells.map(cellOf).join(',')}\r\n`;

async function* partsOf(columns: readonly string[], batches: Batches): AsyncGenerator<string> {
  // Without the byte-order mark, Excel reads the system's code page.
  yield `\ufeff${csvRow(columns)}`;
  for await (const rows of batches) if (rows.length > 0) yield rows.map(csvRow).join('');
}

/** Batches of rows are taken only as the client reads them. */
export const csvDownload = (name: string, columns: readonly string[], batches: Batches): Response =>
  download(name, streamOf(partsOf(columns, batches)), 'text/csv; charset=utf-8');
