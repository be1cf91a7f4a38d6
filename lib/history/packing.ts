/**
 * Figures as bytes: a 16-bit count, two bits for each that say how it is held, then those that need bytes, all
 * little-endian. Unknown figures (NaN here) and zeros, which are about half, need none.
 */
const [UNKNOWN, ZERO, SINGLE, DOUBLE] = [0, 1, 2, 3];
const COUNT_BYTES = 2;

const headBytes = (count: number) => COUNT_BYTES + Math.ceil(count / 4);

/** A figure keeps seven digits, but with `wholeExact` a whole number keeps all. */
export function pack(figures: readonly number[], wholeExact: boolean): Buffer {
  let end = headBytes(figures.length);
  const bytes = Buffer.allocUnsafe(end + 8 * figures.length).fill(0, 0, end);
  bytes.writeUInt16LE(figures.length);
  figures.forEach((figure, at) => {
    if (!Number.isFinite(figure)) return;
    const single = Math.fround(figure);
    const fits = wholeExact && Number.isInteger(figure) ? single === figure : Number.isFinite(single);
    const form = figure === 0 ? ZERO : fits ? SINGLE : DOUBLE;
    const tagAt = COUNT_BYTES + (at >> 2);
    bytes[tagAt] = (bytes[tagAt] ?? 0) | (form << (2 * (at & 3)));
    if (form === SINGLE) end = bytes.writeFloatLE(figure, end);
    if (form === DOUBLE) end = bytes.writeDoubleLE(figure, end);
  });
  return bytes.subarray(0, end);
}

/** null if the bytes are not what `pack` writes. */
export function unpack(bytes: Uint8Array): number[] | null {
  if (bytes.length < COUNT_BYTES) return null;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const count = view.getUint16(0, true);
  const figures: number[] = [];
  let end = headBytes(count);
  for (let at = 0; at < count; at++) {
    const form = ((bytes[COUNT_BYTES + (at >> 2)] ?? 0) >> (2 * (at & 3))) & 3;
    const start = end;
    end += form === SINGLE ? 4 : form === DOUBLE ? 8 : 0;
    if (end > bytes.length) return null;
    if (form === SINGLE) figures.push(view.getFloat32(start, true));
    else if (form === DOUBLE) figures.push(view.getFloat64(start, true));
    else figures.push(form === UNKNOWN ? Number.NaN : 0);
  }
  return end === bytes.length ? figures : null;
}
