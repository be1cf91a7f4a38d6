import { createHash, createHmac, randomBytes, timingSafeEqual } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { type AuthSettings, hasLogins, type User } from '@/lib/config/auth-settings';
import { hashPassword, matchesHash, NOBODYS_HASH } from '@/lib/config/password-hash';
import type { Actor } from '@/lib/model/access';
import { Fault } from '@/lib/model/fault';
import { Attempts } from './attempts';
import { cookieOf, DEVICE_COOKIE, LOGIN_COOKIE } from './cookies';
import { type Caller, clientAddressOf, proxiedActor } from './proxy';

/** Without logins, whoever can reach Cachescope is in charge. */
const localAdmin: Actor = { name: 'local', role: 'admin', clusters: null };

const MOST_LOGINS_A_USER = 100;
const MOST_CHECKS_AT_ONCE = 16;
/** A token this long cannot be guessed, so failures from its address never hold it up. */
const UNGUESSABLE_LENGTH = 20;

const digestOf = (secret: string) => createHash('sha256').update(secret).digest();
const isSame = (a: string, b: string) => timingSafeEqual(digestOf(a), digestOf(b));
const actorOf = ({ name, role, clusters }: Omit<User, 'passwordHash'>): Actor => ({
  name,
  role,
  clusters: clusters ?? null,
});
const deviceOf = ({ passwordHash }: User, id: string) =>
  `${id}.${createHmac('sha256', passwordHash).update(id).digest('base64url')}`;

/** Says who a request is from. Logins are held in memory, so a restart ends them. */
export class Logins {
  private users: User[] = [];
  /** By the digest of the cookie. */
  private readonly open = new Map<string, { user: User; endsAt: number }>();
  private readonly passwordAttempts = new Attempts();
  private readonly tokenAttempts = new Attempts();
  private admin = { password: '', passwordHash: '' };
  private checking = 0;

  /** `onEnded` is called whenever someone may have lost their access. */
  constructor(
    private readonly settings: () => AuthSettings,
    private readonly onEnded: () => void,
  ) {}

  /** Takes on the settings as they now are. A user whose password, role or clusters changed is logged out. */
  sync(): void {
    const { users, adminPassword: password } = this.settings();
    if (password && password !== this.admin.password) this.admin = { password, passwordHash: hashPassword(password) };
    const admin: User = { name: 'admin', role: 'admin', passwordHash: this.admin.passwordHash };
    this.users = password ? [admin, ...users.filter(({ name }) => name !== admin.name)] : users;
    for (const [id, { user }] of this.open) if (!this.isCurrent(user)) this.open.delete(id);
    this.onEnded();
  }

  private isCurrent = (user: User) => this.users.some((each) => isDeepStrictEqual(each, user));
  private idOf = (cookie: string) => digestOf(cookie).toString('hex');

  addressOf(caller: Caller): string {
    return clientAddressOf(this.settings().proxy, caller);
  }

  hasPasswordLogin(caller: Caller): boolean {
    return !proxiedActor(this.settings().proxy, caller) && this.userOf(caller) !== undefined;
  }

  private userOf(caller: Caller): User | undefined {
    const login = this.open.get(this.idOf(cookieOf(caller, LOGIN_COOKIE)));
    return login && login.endsAt > Date.now() ? login.user : undefined;
  }

  /** Throws unless the caller has a valid token or login, or a trusted proxy vouches for them. */
  identify(caller: Caller): Actor {
    const auth = this.settings();
    if (!hasLogins(auth)) return localAdmin;
    // A proxy may pass on a token of its own, so its word comes first.
    const proxied = proxiedActor(auth.proxy, caller);
    if (proxied) return proxied;
    const bearer = /^Bearer +(\S+)$/i.exec(caller.header('authorization') ?? '')?.[1];
    if (bearer) return this.holderOf(bearer, caller);
    const user = this.userOf(caller);
    if (user) return actorOf(user);
    throw new Fault('unauthenticated', 'Log in, or send a token as "Authorization: Bearer TOKEN".');
  }

  private holderOf(bearer: string, caller: Caller): Actor {
    const [found] = this.settings().tokens.filter(({ token }) => isSame(token, bearer));
    if (found && bearer.length >= UNGUESSABLE_LENGTH) return actorOf(found);
    const succeeded = this.tokenAttempts.begin({ address: this.addressOf(caller) }, '');
    if (!found) throw new Fault('unauthenticated', 'This token is not known.');
    succeeded();
    return actorOf(found);
  }

  /** For the record: a name that is no user's may be a password, typed in the wrong field. */
  knownName(name: string): string | null {
    return this.users.some((user) => user.name === name) ? name : null;
  }

  /** Checks a password and returns the values of the two cookies. */
  async logIn(
    caller: Caller,
    name: string,
    password: string,
  ): Promise<{ actor: Actor; login: string; device: string }> {
    if (this.users.length === 0) {
      throw new Fault('unauthenticated', 'No user has a password here. Set CACHESCOPE_ADMIN_PASSWORD or auth.users.');
    }
    const user = this.users.find((each) => each.name === name);
    const device = cookieOf(caller, DEVICE_COOKIE);
    const seenBefore = user && isSame(device, deviceOf(user, device.split('.')[0] ?? ''));
    if (!seenBefore && this.checking >= MOST_CHECKS_AT_ONCE) {
      throw new Fault('too-many', 'Too many logins at once. Try again shortly.');
    }
    const succeeded = this.passwordAttempts.begin(seenBefore ? { device } : { address: this.addressOf(caller) }, name);
    this.checking++;
    const matches = await matchesHash(password, user?.passwordHash ?? NOBODYS_HASH).finally(() => this.checking--);
    if (!matches || !user || !this.isCurrent(user)) throw new Fault('unauthenticated', 'Wrong name or password.');
    succeeded();

    // The new cookie replaces the browser's last, whose login and streams no logout could then end.
    this.logOut(caller);
    const login = randomBytes(32).toString('base64url');
    this.open.set(this.idOf(login), { user, endsAt: Date.now() + this.settings().loginLifetime });
    const theirs = [...this.open].filter(([, each]) => each.user.name === name);
    for (const [id] of theirs.slice(0, -MOST_LOGINS_A_USER)) this.open.delete(id);
    return { actor: actorOf(user), login, device: deviceOf(user, randomBytes(16).toString('base64url')) };
  }

  logOut(caller: Caller): void {
    if (this.open.delete(this.idOf(cookieOf(caller, LOGIN_COOKIE)))) this.onEnded();
  }
}
