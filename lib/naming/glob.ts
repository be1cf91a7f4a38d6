import { isUtf8 } from 'node:buffer';
import { Fault } from '@/lib/model/fault';

const [REFUSED, TAKEN, WIDE] = [0, 1, 2];
const FIRST_WIDE = 0x80;

/** A verdict for each byte. Where that is `WIDE`, `wide` judges the whole character, so ASCII costs one look-up. */
type Verdicts = Uint8Array & { wide: 'any' | RegExp | null };
export type GlobStep = '*' | Verdicts;

/** A code point, or with `raw` a byte past ASCII that was written as `\xNN`. */
interface Unit {
  code: number;
  raw: boolean;
}

interface GlobOptions {
  ignoreCase?: boolean;
  /** Whether `?` and `[^a]` take one byte of any name. By default they do only if the glob names a byte past ASCII. */
  bytewise?: boolean;
}

const verdictsOf = (wide: Verdicts['wide']): Verdicts => Object.assign(new Uint8Array(256), { wide });

function classStep(ranges: [Unit, Unit][], negated: boolean, { ignoreCase, bytewise }: GlobOptions): Verdicts {
  const spans = ranges.map(([a, b]) => ({
    from: Math.min(a.code, b.code),
    to: Math.max(a.code, b.code),
    raw: a.raw || b.raw,
  }));
  const characters = spans.filter(({ raw }) => !raw);
  const members = characters.map(({ from, to }) => `\\u{${from.toString(16)}}-\\u{${to.toString(16)}}`);
  const pattern = new RegExp(`[${negated ? '^' : ''}${members.join('')}]`, ignoreCase ? 'iu' : 'u');
  const step = verdictsOf(
    characters.some(({ to }) => to >= FIRST_WIDE) ? pattern : negated && !bytewise ? 'any' : null,
  );
  for (let byte = 0; byte < FIRST_WIDE; byte++) step[byte] = Number(pattern.test(String.fromCharCode(byte)));
  step.fill(step.wide ? WIDE : Number(negated), FIRST_WIDE);
  for (const { from, to, raw } of spans) if (raw) step.fill(negated ? REFUSED : TAKEN, from, to + 1);
  return step;
}

function literalSteps(unit: Unit, options: GlobOptions): Verdicts[] {
  const character = String.fromCodePoint(unit.code);
  const folds = options.ignoreCase && !unit.raw && character.toLowerCase() !== character.toUpperCase();
  if (folds) return [classStep([[unit, unit]], false, options)];
  return [...(unit.raw ? [unit.code] : Buffer.from(character))].map((byte) =>
    verdictsOf(null).fill(TAKEN, byte, byte + 1),
  );
}

/** Redis's syntax, on characters: `*`, `?`, `[a-c]`, `[^a]` and `\` to escape; and `\xNN` for any byte. */
export function parseGlob(glob: string, given: GlobOptions = {}): GlobStep[] {
  const tokens = glob.match(/\\x[0-9a-f]{2}|\\?./gisu) ?? [];
  const options = { bytewise: tokens.some((token) => /^\\x[89a-f]./i.test(token)), ...given };
  let at = 0;
  const unit = (): Unit => {
    const token = tokens[at++] ?? '\0';
    if (token.length < 4) return { code: [...token].at(-1)?.codePointAt(0) ?? 0, raw: false };
    const code = Number.parseInt(token.slice(2), 16);
    return { code, raw: code >= FIRST_WIDE };
  };
  const bracketed = (): Verdicts => {
    const negated = tokens[at] === '^' || tokens[at] === '!';
    if (negated) at++;
    const ranges: [Unit, Unit][] = [];
    while (tokens[at] !== ']') {
      if (at >= tokens.length)
        throw new Fault('bad-request', 'The glob has a [ without its ]. Write \\[ for a bracket.');
      const from = unit();
      const isRange = tokens[at] === '-' && tokens[at + 1] !== ']';
      if (isRange) at++;
      ranges.push([from, isRange ? unit() : from]);
    }
    at++;
    return classStep(ranges, negated, options);
  };

  const steps: GlobStep[] = [];
  while (at < tokens.length) {
    const special = ['*', '?', '['].includes(tokens[at] ?? '') ? tokens[at++] : undefined;
    if (special === '*') steps.push('*');
    else if (special === '?') steps.push(classStep([], true, options));
    else if (special === '[') steps.push(bracketed());
    else steps.push(...literalSteps(unit(), options));
  }
  return steps;
}

/** A pattern that the server itself matches, on bytes, and to which `\x41` and `[!a]` are nothing special. */
export const parseServerGlob = (pattern: Buffer): GlobStep[] =>
  parseGlob(
    pattern
      .toString('latin1')
      .replace(/\\.|[!\x80-\xff]/gs, (plain) => `\\x${Buffer.from(plain.slice(-1), 'latin1').toString('hex')}`),
    { bytewise: true },
  );

/** How many bytes a step takes at a byte past ASCII; 0 for none. In a name that is not UTF-8, `?` takes one. */
function wideWidth({ wide }: Verdicts, source: Uint8Array, at: number, end: number, isText: boolean): number {
  const lead = source[at] as number;
  const width = lead < 0xc0 ? 0 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (wide === 'any') return isText ? width : 1;
  const whole = isText || (width > 0 && at + width <= end && isUtf8(source.subarray(at, at + width)));
  // A stray byte is a member of no class, which a lone surrogate stands for.
  if (!whole) return Number(wide?.test('\udc00'));
  let code = lead & (0xff >> (width + 1));
  for (let next = 1; next < width; next++) code = (code << 6) | ((source[at + next] as number) & 0x3f);
  return wide?.test(String.fromCodePoint(code)) ? width : 0;
}

/** Backtracks only to the last `*`, so no glob takes more than its length times the key's. */
export function matchesGlob(steps: GlobStep[], source: Uint8Array, start: number, end: number): boolean {
  let step = 0;
  let at = start;
  let lastStar = -1;
  let resumeAt = start;
  let isText: boolean | undefined;
  while (at < end) {
    const verdicts = steps[step];
    if (verdicts === '*') {
      if (step === steps.length - 1) return true;
      lastStar = step++;
      resumeAt = at;
      continue;
    }
    let width = verdicts === undefined ? 0 : (verdicts[source[at] as number] as number);
    if (width === WIDE) {
      isText ??= isUtf8(source.subarray(start, end));
      width = wideWidth(verdicts as Verdicts, source, at, end, isText);
    }
    if (width > 0) {
      step++;
      at += width;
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

/** Whether a glob has a `*` and refuses no character, so that it asks only for a length. */
export const isWildcardsAlone = (steps: GlobStep[]): boolean =>
  steps.includes('*') &&
  steps.every((step) => step === '*' || !(step.includes(REFUSED) || step.wide instanceof RegExp));

/** The runs of plain bytes between the wildcards. Every match starts with the first, which may be empty. */
export function globLiterals(steps: GlobStep[]): Buffer[] {
  const runs: number[][] = [[]];
  for (const step of steps) {
    const byte = step === '*' || step.wide ? -1 : step.indexOf(TAKEN);
    if (step === '*' || byte < 0 || byte !== step.lastIndexOf(TAKEN)) runs.push([]);
    else runs.at(-1)?.push(byte);
  }
  return runs.map((run) => Buffer.from(run));
}
