import { createInterface } from 'node:readline';
import { Fault } from '@/lib/model/fault';
import { keyNameOf } from '@/lib/model/key-name';

/** A reader that has left, as `head` does, is no crash. Each write learns of its own failure. */
export function outliveClosedPipes(): void {
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
}

/** Waits for the text to leave: the command exits right after, and a pipe may be slow. False once nobody reads. */
export const print = (text: string): Promise<boolean> =>
  new Promise((resolve, reject) => {
    process.stdout.write(text, (error?: NodeJS.ErrnoException | null) => {
      if (!error || ['EPIPE', 'ECONNRESET', 'ERR_STREAM_DESTROYED'].includes(error.code ?? '')) resolve(!error);
      else reject(new Fault('storage', `The output could not be written (${error.code}).`));
    });
  });

/** Keys, and a server's version and error text, are chosen by others and must not drive the terminal. */
export const printable = (line: string): string => keyNameOf(Buffer.from(line));

const textOf = (lines: string[]) => lines.map((line) => `${printable(line)}\n`).join('');

export const printLines = (lines: string[]): Promise<boolean> => print(textOf(lines));

/** To standard error, which keeps standard output fit for a pipe. */
export const tell = (lines: string[]): Promise<unknown> =>
  new Promise((resolve) => process.stderr.write(textOf(lines), resolve));

/** `JSON.stringify` leaves DEL and the C1 controls as they are. */
export const jsonText = (value: unknown): string =>
  JSON.stringify(value).replace(/\p{Cc}/gu, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`);

export const printJson = (value: unknown): Promise<boolean> => print(`${jsonText(value)}\n`);

/** Some messages name their node already. */
export const aboutNode = (address: string, message: string): string =>
  message.startsWith(address) ? message : `${address}: ${message}`;

export function tableOf(rows: string[][]): string[] {
  const widthOf = (column: number) => rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0);
  const widths = rows[0]?.map((_, column) => widthOf(column)) ?? [];
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

/** Replaces the line of progress, on a terminal alone. Empty text clears it. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text.slice(0, (process.stderr.columns || 80) - 1)}`);
}

export const canAsk = (): boolean => Boolean(process.stdin.isTTY && process.stderr.isTTY);

/** undefined if the input ends, or the command is interrupted, before a line is typed. */
export function ask(question: string, signal: AbortSignal): Promise<string | undefined> {
  process.stderr.write(printable(question));
  // The terminal keeps its own line editing, so Ctrl-C stays a signal.
  const lines = createInterface({ input: process.stdin, terminal: false, signal });
  return new Promise<string | undefined>((resolve) => {
    lines.once('line', (line) => resolve(line.trim())).once('close', () => resolve(undefined));
  }).finally(() => lines.close());
}
