import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type LocalServer, startServer } from './local-server';

/** A real Prometheus with one scrape job. It listens a little before it is ready, and scrapes some seconds later. */
export const startPrometheus = (job: object, args: string[] = []): Promise<LocalServer> =>
  startServer(({ port, dir }) => {
    const config = { scrape_configs: [{ job_name: 'cachescope', honor_labels: true, ...job }] };
    writeFileSync(join(dir, 'prometheus.yml'), JSON.stringify(config));
    const flags = [
      '--config.file=prometheus.yml',
      '--storage.tsdb.path=data',
      `--web.listen-address=127.0.0.1:${port}`,
    ];
    return { command: 'prometheus', args: [...flags, ...args] };
  });
