import { Fault } from '@/lib/model/fault';

/** Each step is `*` or the set of bytes that it accepts. */
export type GlobStep = '*' | Uint8Array;

const [STAR, QUESTION, OPEN, CLOSE, BACKSLASH, CARET, BANG, DASH] = Buffer.from('*?[]\\^!-');

/** Redis's syntax, on bytes: `*`, `?`, `[a-c]`, `[^a]` and `\` to escape; and `\xNN` for any byte. */
export function parseGlob(glob: string): GlobStep[] {
  const source = Buffer.from(glob);
  let at = 0;
  const literal = (): number => {
    const byte = source[at++] ?? 0;
    if (byte !== BACKSLASH || at === source.length) return byte;
    const [, hex] = /^x([0-9a-f]{2})/i.exec(source.toString('latin1', at, at + 3)) ?? [];
    at += hex ? 3 : 1;
    return hex ? Number.parseInt(hex, 16) : (source[at - 1] ?? 0);
  };
  const byteClass = (): Uint8Array => {
    const negated = source[at] === CARET || source[at] === BANG;
    if (negated) at++;
    const accepts = new Uint8Array(256).fill(Number(negated));
    while (source[at] !== CLOSE) {
      if (at >= source.length)
        throw new Fault('bad-request', 'The glob has a [ without its ]. Write \\[ for a bracket.');
      const from = literal();
      const isRange = source[at] === DASH && source[at + 1] !== CLOSE;
      if (isRange) at++;
      const to = isRange ? literal() : from;
      accepts.fill(Number(!negated), Math.min(from, to), Math.max(from, to) + 1);
    }
    at++;
    return accepts;
  };

  const steps: GlobStep[] = [];
  while (at < source.length) {
    const special = [STAR, QUESTION, OPEN].includes(source[at]) ? source[at++] : undefined;
    if (special === STAR) steps.push('*');
    else if (special === QUESTION) steps.push(new Uint8Array(256).fill(1));
    else if (special === OPEN) steps.push(byteClass());
    else {
      const byte = literal();
      steps.push(new Uint8Array(256).fill(1, byte, byte + 1));
    }
  }
  return steps;
}

/** A pattern that the server itself matches, to which `\x41` and `[!a]` are nothing special. */
export const parseServerGlob = (pattern: Buffer): GlobStep[] =>
  parseGlob(
    pattern
      .toString('latin1')
      .replace(/\\.|[!\x80-\xff]/gs, (plain) => `\\x${Buffer.from(plain.slice(-1), 'latin1').toString('hex')}`),
  );

/** Backtracks only to the last `*`, so no glob takes more than its length times the key's. */
export function matchesGlob(steps: GlobStep[], source: Uint8Array, start: number, end: number): boolean {
  let step = 0;
  let at = start;
  let lastStar = -1;
  let resumeAt = start;
  while (at < end) {
    const accepts = steps[step];
    if (accepts === '*') {
      if (step === steps.length - 1) return true;
      lastStar = step++;
      resumeAt = at;
    } else if (accepts?.[source[at] as number]) {
      step++;
      at++;
    } else if (lastStar < 0) {
      return false;
    } else {
      step = lastStar + 1;
      at = ++resumeAt;
    }
  }
  while (steps[step] === '*') step++;
  return step === steps.length;
}

/** The runs of plain bytes between the wildcards. Every match starts with the first, which may be empty. */
export function globLiterals(steps: GlobStep[]): Buffer[] {
  const runs: number[][] = [[]];
  for (const step of steps) {
    if (step === '*' || step.indexOf(1) < 0 || step.indexOf(1) !== step.lastIndexOf(1)) runs.push([]);
    else runs.at(-1)?.push(step.indexOf(1));
  }
  return runs.map((run) => Buffer.from(run));
}
