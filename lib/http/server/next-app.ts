import { readFileSync } from 'node:fs';
import { type IncomingMessage, Server, type ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type { Duplex } from 'node:stream';
import type createNext from 'next';

export interface App {
  /** Whether a route, as opposed to a page, has this path. */
  hasRoute(path: string): boolean;
  handle(request: IncomingMessage, response: ServerResponse): Promise<void>;
  /** For hot reload. The built app has none, and so takes no `Upgrade`. */
  upgrade?(request: IncomingMessage, socket: Duplex, head: Buffer): void;
}

/** With these, Next's own layers and hosting platforms steer it. A browser that shows our pages sends none. */
const STEERING_HEADER = /^(x-(middleware|nextjs|next|now|invoke|prerender|vercel|matched)-|next-(action|resume))/;

/** `/api/v1/jobs/[job]/route` matches `/api/v1/jobs/7`. */
function patternOf(entry: string): RegExp {
  const path = entry.replace(/\/route$/, '').replaceAll('.', '\\.');
  return new RegExp(`^${path.replace(/\[\w+]/g, '[^/]+')}$`);
}

export function routesAmong(entries: string[]): App['hasRoute'] {
  const routes = entries.filter((entry) => entry.endsWith('/route')).map(patternOf);
  return (path) => routes.some((route) => route.test(path));
}

/** Next reports how long its configuration took to load, and has no setting against it. */
async function withoutTimingLine(prepare: () => Promise<void>): Promise<void> {
  const { log } = console;
  console.log = (...parts) => /Running next\.config/.test(String(parts[0])) || log(...parts);
  await prepare().finally(() => {
    console.log = log;
  });
}

/** Loads the built pages and routes, with the copy of Next that was packed beside them. */
export async function loadNextApp(dir: string): Promise<App> {
  const built = (file: string) => JSON.parse(readFileSync(join(dir, '.next', file), 'utf8'));
  Object.assign(process.env, {
    NODE_ENV: 'production',
    NEXT_TELEMETRY_DISABLED: '1',
    // How Next's own standalone server passes its configuration; without it Next looks for build tools.
    __NEXT_PRIVATE_STANDALONE_CONFIG: JSON.stringify(built('required-server-files.json').config),
  });
  const next: typeof createNext = createRequire(join(dir, 'package.json'))('next');
  // Given no server, Next finds ours and takes its `Upgrade` requests past every check. This one never listens.
  const app = next({ dir, dev: false, httpServer: new Server() });
  await withoutTimingLine(() => app.prepare());
  const handle = app.getRequestHandler();
  return {
    hasRoute: routesAmong(Object.keys(built('server/app-paths-manifest.json'))),
    handle(request, response) {
      for (const name of Object.keys(request.headers)) if (STEERING_HEADER.test(name)) delete request.headers[name];
      return handle(request, response);
    },
  };
}
