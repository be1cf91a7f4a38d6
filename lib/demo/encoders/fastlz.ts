const MAX_LITERALS = 32;
const MAX_DISTANCE = 8192;
const MIN_MATCH = 3;
const MAX_MATCH = 264;

/** FastLZ level 1, matching greedily. */
export function fastlz(data: Buffer): Buffer {
  const output: number[] = [];
  const lastSeen = new Map<number, number>();
  let written = 0;
  const literalsUpTo = (end: number) => {
    while (written < end) {
      const run = data.subarray(written, Math.min(end, written + MAX_LITERALS));
      output.push(run.length - 1, ...run);
      written += run.length;
    }
  };
  for (let at = 0; at + MIN_MATCH <= data.length; at = Math.max(at + 1, written)) {
    const start = data.readUIntLE(at, MIN_MATCH);
    const from = lastSeen.get(start);
    lastSeen.set(start, at);
    if (from === undefined || at - from > MAX_DISTANCE) continue;
    let length = MIN_MATCH;
    while (length < MAX_MATCH && data[from + length] === data[at + length]) length++;
    literalsUpTo(at);
    const distance = at - from - 1;
    output.push((Math.min(length - 2, 7) << 5) | (distance >> 8), ...(length > 8 ? [length - 9] : []), distance & 0xff);
    written += length;
  }
  literalsUpTo(data.length);
  return Buffer.from(output);
}
