import { z } from 'zod';
import { Severity } from '@/lib/model/alert';
import { metricNames } from '@/lib/model/metrics';
import { Id } from './cluster-settings';
import { Duration } from './duration';

export const Rule = z
  .strictObject({
    id: Id,
    metric: z.enum([...metricNames, 'up']),
    above: z.number().optional(),
    below: z.number().optional(),
    for: Duration.prefault('1m'),
    severity: Severity.default('warning'),
  })
  .refine((rule) => (rule.above === undefined) !== (rule.below === undefined), 'A rule needs either above or below');
export type Rule = z.infer<typeof Rule>;
