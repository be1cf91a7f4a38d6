// The demo behind the product's own HTTP server, with Next's development server in place of the built app.
import { readdirSync } from 'node:fs';
import { Server } from 'node:http';
import { join, sep } from 'node:path';
import { Command } from 'commander';
import next from 'next';
import { runDemo } from '@/lib/cli/demo';
import type { Flags } from '@/lib/config/load-settings';
import { type App, routesAmong } from '@/lib/http/server/next-app';
import { POLICY_HEADER } from '@/lib/http/server/policy';
import { isFault } from '@/lib/model/fault';

const root = join(__dirname, '..');

/** Read at each request, so that a new route needs no restart. */
const appEntries = (): string[] =>
  readdirSync(join(root, 'app'), { recursive: true, encoding: 'utf8' }).map(
    (name) => `/${name.replaceAll(sep, '/').replace(/\.ts$/, '')}`,
  );

/** React rebuilds the server's stack traces with `eval`, and Next's error overlay has styles without a nonce. */
const forDevelopment = (policy: string): string =>
  policy.replace('script-src ', "$&'unsafe-eval' ").replace(/(style-src 'self') 'nonce-[^']+'/, "$1 'unsafe-inline'");

async function loadDevApp(): Promise<App> {
  process.env.NEXT_TELEMETRY_DISABLED = '1';
  // Next takes the socket for hot reload from this server, which never listens.
  const upgrades = new Server();
  const app = next({ dir: root, dev: true, hostname: '127.0.0.1', httpServer: upgrades });
  await app.prepare();
  const handle = app.getRequestHandler();
  return {
    // The overlay posts to routes of Next's own.
    hasRoute: (path) => path.startsWith('/__nextjs') || routesAmong(appEntries())(path),
    handle(request, response) {
      response.setHeader(POLICY_HEADER, forDevelopment(String(response.getHeader(POLICY_HEADER))));
      return handle(request, response);
    },
    upgrade: (request, socket, head) => upgrades.emit('upgrade', request, socket, head) || socket.destroy(),
  };
}

const flags = new Command('npm run dev --')
  .option('--port <number>', 'the port to listen on (default: 4211)')
  .parse()
  .opts<Flags>();

runDemo(flags, loadDevApp).then(
  () => process.exit(),
  (error: unknown) => {
    console.error(isFault(error) ? error.message : error);
    process.exit(1);
  },
);
