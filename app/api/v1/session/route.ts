import { route } from '@/lib/http/route';
import { Session } from '@/lib/model/access';
import { version } from '@/package.json';

export const GET = route(
  { summary: 'Who is asking, and how this Cachescope runs', needs: 'viewer', reply: Session },
  ({ actor, settings }) => ({ actor, readOnly: settings.readOnly, pollMs: settings.poll, version }),
);
