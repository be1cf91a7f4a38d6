import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { createInterface } from 'node:readline';

/**
 * Stands in for a server that cannot be installed: a real one does the work, while `rewrite` swaps the commands that
 * the other would not know for ones that get its answer.
 */
export async function disguise(server, { version, rewrite }) {
  const heard = [];
  const front = createServer((outer) => {
    const inner = connect({ host: server.host, port: server.port });
    for (const [from, to] of [
      [outer, inner],
      [inner, outer],
    ]) {
      from
        .setNoDelay(true)
        .setEncoding('latin1')
        .on('error', () => to.destroy())
        .on('close', () => to.destroy());
    }
    inner.on('data', (text) => outer.write(text.replace(/^STAT version \S+/m, `STAT version ${version}`), 'latin1'));
    createInterface({ input: outer, crlfDelay: Number.POSITIVE_INFINITY })
      .on('error', () => outer.destroy())
      .on('line', (line) => {
        heard.push(line);
        inner.write(`${rewrite(line)}\r\n`, 'latin1');
      });
  });
  await once(front.listen(0, server.host), 'listening');
  const endpoint = { host: server.host, port: front.address().port };
  const ending = (end) => () => {
    front.close();
    return end();
  };
  return {
    endpoint,
    heard,
    signal: server.signal,
    kill: ending(server.kill),
    stop: ending(server.stop),
    async restart() {
      await server.restart();
      await once(front.listen(endpoint), 'listening');
    },
  };
}

const UNKNOWN = 'unknown';

export const memcached14 = {
  version: '1.4.15',
  rewrite: (line) => (/^(m[a-z]|lru_crawler|watch|stats conns)\b/.test(line) ? UNKNOWN : line),
};

export const memcached15 = {
  version: '1.5.6',
  rewrite: (line) => (/^m[a-z]\b/.test(line) ? UNKNOWN : line.replace('metadump hash', 'metadump 99')),
};

export const serverless = {
  version: '1.6.22',
  rewrite: (line) => (/^(me|lru_crawler|watch|stats|flush_all) /.test(line) ? UNKNOWN : line),
};
