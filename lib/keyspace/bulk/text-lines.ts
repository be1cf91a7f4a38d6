import { isUtf8 } from 'node:buffer';
import { formatBytes } from '@/lib/model/units';

export type TextLine = { line: number; text: string } | { line: number; problem: string };

/** Without a byte-order mark, UTF-16 shows by the zero half of its first ASCII character. */
function utf16DecoderOf([first, second]: Buffer): TextDecoder | null {
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder('utf-16be');
  return (first === 0xff && second === 0xfe) || second === 0 ? new TextDecoder('utf-16le') : null;
}

/** The lines of UTF-8 or UTF-16 text that are not blank, numbered as an editor does. The first chunk has 2 bytes. */
export async function* textLines(chunks: AsyncIterable<Buffer>, maxLineBytes: number): AsyncGenerator<TextLine> {
  let utf16: TextDecoder | null | undefined;
  let line = 0;
  /** A character for each byte, so that bytes which are not UTF-8 spoil only their own line. null once too long. */
  let pending: string | null = '';
  let heldBack = '';

  function* endLine(): Generator<TextLine> {
    const bytes = pending === null ? null : Buffer.from(pending, 'latin1');
    pending = '';
    line++;
    if (!bytes) return yield { line, problem: `Longer than ${formatBytes(maxLineBytes)}.` };
    if (!isUtf8(bytes)) return yield { line, problem: 'Not UTF-8 or UTF-16 text. Save the file as UTF-8.' };
    // This also drops byte-order marks.
    const text = bytes.toString().trim();
    if (text) yield { line, text };
  }

  for await (const chunk of chunks) {
    if (utf16 === undefined) utf16 = utf16DecoderOf(chunk);
    const utf8 = utf16 ? Buffer.from(utf16.decode(chunk, { stream: true })) : chunk;
    const text: string = heldBack + utf8.toString('latin1');
    // A last CR may be half of a CRLF.
    heldBack = text.endsWith('\r') ? '\r' : '';
    for (const [at, piece] of (heldBack ? text.slice(0, -1) : text).split(/\r\n|\r|\n/).entries()) {
      if (at > 0) yield* endLine();
      pending = pending === null || pending.length + piece.length > maxLineBytes ? null : pending + piece;
    }
  }
  yield* endLine();
}
