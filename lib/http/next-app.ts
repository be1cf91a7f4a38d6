import { readFileSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type createNext from 'next';

export type RequestHandler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

/** Loads the built pages and routes, with the copy of Next that was packed beside them. */
export async function loadNextApp(dir: string): Promise<RequestHandler> {
  const { config } = JSON.parse(readFileSync(join(dir, '.next', 'required-server-files.json'), 'utf8'));
  Object.assign(process.env, {
    NODE_ENV: 'production',
    NEXT_TELEMETRY_DISABLED: '1',
    // How Next's own standalone server passes its configuration; without it Next looks for build tools.
    __NEXT_PRIVATE_STANDALONE_CONFIG: JSON.stringify(config),
  });
  const next: typeof createNext = createRequire(join(dir, 'package.json'))('next');
  const app = next({ dir, dev: false });
  await app.prepare();
  return app.getRequestHandler();
}
