import { isIP } from 'node:net';
import { z } from 'zod';
import { Role } from '@/lib/model/access';
import { Id } from './cluster-settings';
import { Duration } from './duration';
import { Secret } from './marks';
import { isPasswordHash } from './password-hash';

const Name = z.string().regex(/^\P{Cc}{1,128}$/u, 'A name has 1 to 128 characters and no line break');
const Header = z.string().regex(/^[\w-]+$/, 'This is not the name of a header');
const grant = { name: Name, role: Role, clusters: z.array(Id).optional() };

const User = z.strictObject({
  ...grant,
  passwordHash: Secret.refine(isPasswordHash, 'This is not a hash from "cachescope hash-password"'),
});
export type User = z.infer<typeof User>;

const Token = z.strictObject({
  ...grant,
  token: Secret.regex(/^[!-~]+$/, 'A token is ASCII, without spaces'),
});

function isNetwork(text: string): boolean {
  const [, address = '', bits = '0'] = /^([^/]+)(?:\/(\d+))?$/.exec(text) ?? [];
  return isIP(address) !== 0 && Number(bits) <= (isIP(address) === 4 ? 32 : 128);
}

const ProxySettings = z.strictObject({
  trusted: z.array(z.string().refine(isNetwork, 'Write an address, or a network such as 10.0.0.0/24')).min(1),
  userHeader: Header.optional(),
  groupsHeader: Header.default('X-Forwarded-Groups'),
  groups: z.array(z.strictObject(grant)).default([]),
  defaultRole: Role.optional(),
});
export type ProxySettings = z.infer<typeof ProxySettings>;

const distinct = (values: string[]) => new Set(values).size === values.length;

export const AuthSettings = z.strictObject({
  users: z
    .array(User)
    .refine((users) => distinct(users.map(({ name }) => name)), 'Two users have the same name')
    .default([]),
  tokens: z
    .array(Token)
    .refine((tokens) => distinct(tokens.map(({ token }) => token)), 'Two tokens are the same')
    .default([]),
  adminPassword: Secret.optional(),
  proxy: ProxySettings.optional(),
  loginLifetime: Duration.pipe(z.number().min(1000, 'The shortest lifetime is 1s')).prefault('12h'),
  insecureNoLogin: z.boolean().default(false),
});
export type AuthSettings = z.infer<typeof AuthSettings>;

export const hasLogins = ({ users, tokens, adminPassword, proxy }: AuthSettings): boolean =>
  users.length > 0 || tokens.length > 0 || Boolean(adminPassword || proxy?.userHeader);
