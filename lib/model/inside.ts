import { z } from 'zod';
import { LayerName } from './layers';

export const MAX_STEPS = 8;

/** From a value to one of its strings. */
export interface Step {
  /** The place of each row among its siblings in the tree, from 0. */
  rows: number[];
  /** The outermost layer of the string. */
  as?: LayerName;
}

const STEP = /^\$((?:\.\d{1,6}){0,100})(?::([a-z\d-]+))?$/;

export const insideOf = (steps: Step[]): string =>
  steps.map(({ rows, as }) => ['$', ...rows].join('.') + (as ? `:${as}` : '')).join('/');

/** Null unless `insideOf` could have written it. */
export function stepsOf(inside: string): Step[] | null {
  const steps: Step[] = [];
  for (const written of inside.split('/')) {
    const [matched, rows = '', layer] = STEP.exec(written) ?? [];
    const as = LayerName.optional().safeParse(layer);
    if (!matched || !as.success || steps.length === MAX_STEPS) return null;
    steps.push({ rows: rows.split('.').slice(1).map(Number), as: as.data });
  }
  return steps;
}

export const Inside = z
  .string()
  .refine((inside) => stepsOf(inside) !== null, `Expected up to ${MAX_STEPS} steps, such as $.2.0/$.1:base64`)
  .describe(
    'Gives a string of the tree in place of the value. `$.2.0` is the first child of the third child. ' +
      '`:base64` after it names its outermost layer, and `/` goes on into the tree of that string',
  );
