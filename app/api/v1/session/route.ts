import { hasLogins } from '@/lib/config/auth-settings';
import { route } from '@/lib/http/api/route';
import { Session } from '@/lib/model/access';
import { version } from '@/package.json';

export const GET = route(
  { summary: 'Who is asking, and how this Cachescope runs', needs: 'viewer', reply: Session },
  ({ actor, settings, logins, caller }) => ({
    login: !hasLogins(settings.auth)
      ? ('none' as const)
      : logins.hasPasswordLogin(caller)
        ? ('password' as const)
        : ('header' as const),
    actor,
    readOnly: settings.readOnly,
    pollMs: settings.poll,
    version,
  }),
);
