const LINE_BYTES = 16;

const hex = (value: number, digits: number) => value.toString(16).padStart(digits, '0');

/** Lines of offset, bytes and their printable ASCII. `bytes` has one character a byte. */
export function hexDump(bytes: string): string {
  return Array.from({ length: Math.ceil(bytes.length / LINE_BYTES) }, (_, line) => {
    const run = bytes.slice(line * LINE_BYTES, (line + 1) * LINE_BYTES);
    const pairs = [...run].map((byte) => hex(byte.charCodeAt(0), 2)).join(' ');
    return `${hex(line * LINE_BYTES, 6)}  ${pairs.padEnd(3 * LINE_BYTES)} ${run.replace(/[^ -~]/g, '.')}`;
  }).join('\n');
}
