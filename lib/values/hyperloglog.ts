/** Redis's HyperLogLog: a header, then 16,384 registers of six bits, packed or in runs. */

const HEADER_BYTES = 16;
const REGISTERS = 2 ** 14;
const DENSE_BYTES = (REGISTERS * 6) / 8;
/** A register counts zeros in the 50 bits of a hash that did not choose it, plus one. */
const HIGHEST_RANK = 51;

type Run = [rank: number, registers: number];

function* denseRuns(body: Buffer): Generator<Run> {
  for (let bit = 0; bit < REGISTERS * 6; bit += 6) {
    const pair = (body[bit >> 3] ?? 0) | ((body[(bit >> 3) + 1] ?? 0) << 8);
    yield [(pair >> (bit & 7)) & 63, 1];
  }
}

function* sparseRuns(body: Buffer): Generator<Run> {
  for (let at = 0; at < body.length; at++) {
    const code = body[at] ?? 0;
    if (code & 0x80) yield [((code >> 2) & 31) + 1, (code & 3) + 1];
    else if (code & 0x40) yield [0, (code & 63) * 256 + (body[++at] ?? Number.NaN) + 1];
    else yield [0, code + 1];
  }
}

/** Both series are below a double's precision long before this many terms. */
const TERMS = Array.from({ length: 64 }, (_, at) => at + 1);
const sigma = (x: number) => TERMS.reduce((sum, k) => sum + x ** (2 ** k) * 2 ** (k - 1), x);
const tau = (x: number) => TERMS.reduce((rest, k) => rest - (1 - x ** (2 ** -k)) ** 2 * 2 ** -k, 1 - x) / 3;

/**
 * What PFCOUNT would answer, by Ertl's estimator; null for any other bytes. PFCOUNT itself stores its answer in the
 * key, which is replicated and calls off the application's transactions.
 */
export function hyperLogLogCount(data: Buffer): number | null {
  if (data.toString('latin1', 0, 4) !== 'HYLL') return null;
  const body = data.subarray(HEADER_BYTES);
  const isDense = data[4] === 0 && body.length === DENSE_BYTES;
  if (!isDense && (data[4] !== 1 || body.length > 2 * REGISTERS)) return null;
  let [registers, empty, saturated, sum] = [0, 0, 0, 0];
  for (const [rank, count] of isDense ? denseRuns(body) : sparseRuns(body)) {
    registers += count;
    if (rank === 0) empty += count;
    else if (rank >= HIGHEST_RANK) saturated += count;
    else sum += count * 2 ** -rank;
  }
  if (registers !== REGISTERS || saturated === REGISTERS) return null;
  sum += REGISTERS * (sigma(empty / REGISTERS) + tau(1 - saturated / REGISTERS) * 2 ** (1 - HIGHEST_RANK));
  return Math.round(REGISTERS ** 2 / (2 * Math.LN2 * sum));
}
