import { z } from 'zod';

export const RailsEntry = z.object({
  expiresAt: z.number().nullable().describe('In milliseconds since 1970; null if the entry has no expiry of its own'),
  leftSec: z.number().nullable().describe('By the clock of this server. At 0 or less, Rails reads nil'),
  version: z.string().nullable().describe('Rails reads nil when it asks for another'),
});
export type RailsEntry = z.infer<typeof RailsEntry>;
