import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startServer } from '@/lib/servers/local-server';
import { findProgram, isRequired, programs } from '@/lib/servers/system-packages.mjs';

const command = findProgram(programs.alertmanager);

/** False only on a system whose package manager offers none. */
export const expectsAlertmanager = Boolean(command) || isRequired(programs.alertmanager);

/** A real Alertmanager that notifies nobody. */
export async function startAlertmanager() {
  if (!command) throw new Error('Alertmanager is not installed.');
  const server = await startServer(({ port, dir }) => {
    writeFileSync(join(dir, 'config.yml'), 'route: { receiver: nobody }\nreceivers: [{ name: nobody }]');
    const args = ['--config.file=config.yml', '--storage.path=.', `--web.listen-address=127.0.0.1:${port}`];
    return { command, args: [...args, '--cluster.listen-address='] };
  });
  const url = `http://127.0.0.1:${server.port}`;
  return { ...server, url, active: async () => (await fetch(`${url}/api/v2/alerts`)).json() };
}
