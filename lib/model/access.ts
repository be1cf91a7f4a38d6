import { z } from 'zod';

/** Each role includes the ones before it. */
export const Role = z.enum(['viewer', 'inspector', 'operator', 'admin']);
export type Role = z.infer<typeof Role>;

export const includesRole = (held: Role, needed: Role): boolean =>
  Role.options.indexOf(held) >= Role.options.indexOf(needed);

export const Actor = z.object({
  name: z.string(),
  role: Role,
  clusters: z.array(z.string()).nullable().describe('null for every cluster'),
});
export type Actor = z.infer<typeof Actor>;

export const maySee = (actor: Actor, cluster: string): boolean => actor.clusters?.includes(cluster) ?? true;

export const Session = z.object({ actor: Actor, readOnly: z.boolean(), pollMs: z.number(), version: z.string() });
export type Session = z.infer<typeof Session>;
