import { z } from 'zod';

export const Diagnosis = z.object({
  cause: z.enum(['capacity', 'slab-imbalance', 'unread-writes', 'unknown']),
  advice: z.string(),
  victims: z.array(z.object({ namespace: z.string(), share: z.number() })),
});
export type Diagnosis = z.infer<typeof Diagnosis>;
