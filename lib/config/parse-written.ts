import type { z } from 'zod';
import { interpret, type Mistake, type Surroundings } from './interpret';

const kinds: Record<string, string> = {
  string: 'text. Put it in quotes if it starts with [ or {',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list, with a dash before each item',
  object: 'a section of "name: value" lines',
};

const plainWords: z.core.$ZodErrorMap = (issue) => {
  if (issue.input === undefined) return 'This is missing';
  if (issue.code === 'invalid_type') return `Must be ${kinds[issue.expected] ?? issue.expected}`;
  if (issue.code === 'too_big' && issue.origin === 'number' && issue.inclusive)
    return `Must be at most ${issue.maximum}`;
  if (issue.code !== 'too_small' || !issue.inclusive) return undefined;
  if (issue.origin === 'number') return `Must be at least ${issue.minimum}`;
  return issue.minimum === 1 ? 'This is empty' : undefined;
};

/** Of a union, the mistakes worth showing are those inside the option that was meant. */
function mistakesOf(issue: z.core.$ZodIssue): Mistake[] {
  const inside =
    issue.code === 'invalid_union' && issue.errors.find((option) => option.every(({ path }) => path.length));
  if (!inside) return [{ path: issue.path, message: issue.message }];
  return inside.flatMap((inner) => mistakesOf({ ...inner, path: [...issue.path, ...inner.path] }));
}

const isWithin = (path: PropertyKey[], outer: PropertyKey[]) => outer.every((step, at) => path[at] === step);

/** Interprets and validates. `input` is what the schema was given. */
export function parseWritten<S extends z.ZodType>(
  schema: S,
  written: unknown,
  surroundings: Surroundings,
): { data: z.output<S>; input: unknown } | { mistakes: Mistake[] } {
  const { input, mistakes } = interpret(schema, written, surroundings);
  const parsed = schema.safeParse(input, { error: plainWords });
  if (parsed.success && mistakes.length === 0) return { data: parsed.data, input };
  // What could not be interpreted was left out, and the schema would report it a second time, as missing.
  const isEcho = ({ path }: Mistake) => mistakes.some((first) => isWithin(first.meant ?? first.path, path));
  const others = (parsed.error?.issues ?? []).flatMap(mistakesOf).filter((mistake) => !isEcho(mistake));
  return { mistakes: [...mistakes, ...others] };
}
