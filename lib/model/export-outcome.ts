import { z } from 'zod';

/** A page cannot read the file that the browser saves, so a job of this kind tells it how an export ended. */
export const EXPORT_OUTCOME = 'export-outcome';

export const ExportOutcome = z.object({ warnings: z.array(z.string()) });
export type ExportOutcome = z.infer<typeof ExportOutcome>;
