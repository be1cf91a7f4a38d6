const hex = (value: number, digits: number) => value.toString(16).padStart(digits, '0');

/** Lines of offset, bytes and their printable ASCII. `bytes` has one character a byte. */
export function hexDump(bytes: string, lineBytes: number): string {
  return Array.from({ length: Math.ceil(bytes.length / lineBytes) }, (_, line) => {
    const run = bytes.slice(line * lineBytes, (line + 1) * lineBytes);
    const pairs = [...run].map((byte) => hex(byte.charCodeAt(0), 2)).join(' ');
    return `${hex(line * lineBytes, 6)}  ${pairs.padEnd(3 * lineBytes)} ${run.replace(/[^ -~]/g, '.')}`;
  }).join('\n');
}
