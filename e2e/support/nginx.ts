import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type LocalServer, startServer } from '@/lib/servers/local-server';

const MANUAL = join(__dirname, '../../docs/deployment.md');

/** Real nginx with the manual's snippet, in which only Cachescope's port differs. */
export function startNginx(upstreamPort: number): Promise<LocalServer> {
  const [, snippet] = /```nginx\n(.*?)```/s.exec(readFileSync(MANUAL, 'utf8'));
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`);
  return startServer(({ port, dir }) => {
    const site = `server { listen 127.0.0.1:${port}; ${snippet.replace(':4211', `:${upstreamPort}`)} }`;
    writeFileSync(
      join(dir, 'nginx.conf'),
      `daemon off; master_process off; pid nginx.pid; events {} http { access_log off; ${temporary.join(' ')} ${site} }`,
    );
    return { command: 'nginx', args: ['-p', dir, '-c', 'nginx.conf', '-e', 'stderr'] };
  });
}
