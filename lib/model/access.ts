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

/** The audit log's name for someone who is not logged in. */
export const ANONYMOUS = '(nobody)';

export const LoginRequest = z.strictObject({ name: z.string().max(128), password: z.string().max(1024) });

export const Session = z.object({
  login: z.enum(['none', 'password', 'header']).describe('none: logins are off; header: a token, or a proxy'),
  actor: Actor,
  readOnly: z.boolean(),
  pollMs: z.number(),
  version: z.string(),
});
export type Session = z.infer<typeof Session>;
