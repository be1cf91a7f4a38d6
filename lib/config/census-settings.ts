import { z } from 'zod';
import { Duration } from './duration';

const Every = Duration.pipe(
  z.number().min(1000, 'The shortest time between censuses is 1s').max(86_400_000, 'The longest is 1d'),
);

const HOW_OFTEN = 'Write a duration with a unit, such as 5m, or false';
/** A boolean, not a literal, so that every spelling of false is taken. */
const Never = z.boolean().refine((on) => !on, HOW_OFTEN);

/** Parsed, it is `false`, or a section whose `every` is left out for a census that paces itself. */
export const CensusSettings = z
  .union(
    [z.boolean(), z.strictObject({ every: z.union([Never, Every], HOW_OFTEN).optional() })],
    'Must be true, false or a section such as { every: 5m }',
  )
  .transform((census): false | { every?: number } => {
    if (typeof census === 'boolean') return census && {};
    return typeof census.every !== 'boolean' && { every: census.every };
  });
export type CensusSettings = z.infer<typeof CensusSettings>;
