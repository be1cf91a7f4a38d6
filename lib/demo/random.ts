/** Seeded random numbers (mulberry32), so that every run of the demo holds the same data. */
export function seeded(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let bits = Math.imul(state ^ (state >>> 15), state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (limit: number) => Math.floor(next() * limit);
  const hexWord = () =>
    below(2 ** 32)
      .toString(16)
      .padStart(8, '0');
  return {
    below,
    between: (low: number, high: number) => low + below(high - low + 1),
    chance: (probability: number) => next() < probability,
    pick: <T>(choices: readonly T[]) => choices[below(choices.length)] as T,
    hex: (length: number) =>
      Array.from({ length: Math.ceil(length / 8) }, hexWord)
        .join('')
        .slice(0, length),
    /** A rank from 0, drawn about as often as 1 / (rank + 1): a few hot keys and a long tail. */
    zipf: (count: number) => Math.floor((count + 1) ** next()) - 1,
    weighted<T extends { weight: number }>(choices: readonly T[]): T {
      let left = next() * choices.reduce((sum, { weight }) => sum + weight, 0);
      for (const choice of choices) {
        left -= choice.weight;
        if (left < 0) return choice;
      }
      return choices.at(-1) as T;
    },
  };
}

export type Random = ReturnType<typeof seeded>;

/** Between -1 and 1. Three swells whose periods share no multiple, so a chart never visibly repeats. */
export function wave(seconds: number, periodSec: number): number {
  const angle = (2 * Math.PI * seconds) / periodSec;
  return 0.6 * Math.sin(angle) + 0.28 * Math.sin(angle * Math.E + 1) + 0.12 * Math.sin(angle * 2 * Math.PI + 2);
}
