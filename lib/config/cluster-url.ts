import { Fault } from '@/lib/model/fault';

const shape = /^(memcached|redis)(s?):\/\/(?:([^:@/]*)(?::([^/]*))?@)?([^/#@]+)(?:\/(\d*))?(?:#(.+))?$/;

function decoded(part: string | undefined): string | undefined {
  try {
    return part ? decodeURIComponent(part) : undefined;
  } catch {
    throw new Fault('bad-settings', 'A % in the user name or password of a URL must be written as %25');
  }
}

/** Turns URLs into clusters as the settings file writes them. A cluster without `#id` is named after its engine. */
export function clustersOfUrls(urls: string[]): object[] {
  const parsed = urls.map((url, at) => {
    const parts = shape.exec(url);
    if (parts) return parts;
    // The URL is not quoted back: it may hold a password.
    throw new Fault(
      'bad-settings',
      `URL ${at + 1} is not of the form memcached://[user:password@]host[:port][,host...][#id] or redis://...[/db]`,
    );
  });
  const taken = new Set(parsed.map((parts) => parts[7]));
  return parsed.map(([, engine, secure, username, password, hosts = '', db, named]) => {
    let id = named ?? engine;
    for (let suffix = 2; !named && taken.has(id); suffix++) id = `${engine}-${suffix}`;
    taken.add(id);
    return {
      id,
      engine,
      servers: hosts.split(','),
      username: decoded(username),
      password: decoded(password),
      tls: Boolean(secure),
      db: db ? Number(db) : undefined,
    };
  });
}
