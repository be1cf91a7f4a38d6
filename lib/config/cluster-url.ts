import { Fault } from '@/lib/model/fault';

// The login runs to the last @, so a password may hold @, /, #, ? and : as they are.
const shape =
  /^(memcached|redis)(s?):\/\/(?:(.*)@)?(?:(\/[^#@?]+)|([^/#@?]+)(?:\/(\d*))?)(\?[^#@?,]*)?(?:#([^@]+))?$/is;

/** Text that is not valid percent-encoding, such as `100%`, was not meant as such. */
function decoded(part: string | undefined): string | undefined {
  try {
    return part ? decodeURIComponent(part) : undefined;
  } catch {
    return part;
  }
}

function parseUrl(url: string, at: number) {
  const [, scheme, secure, login = '', socket, hosts = '', db, query = '', id] = shape.exec(url.trim()) ?? [];
  // The URL is not quoted back: it may hold a password.
  if (!scheme) {
    throw new Fault(
      'bad-settings',
      `URL ${at + 1} is not of the form memcached://[user:password@]host[:port][,host...][#id] or redis://...[/db][?db=N]`,
    );
  }
  // Taken for a login, this would drop the parameters and make a host of the password's end.
  if (/^[^@]*\?(.*&)?(db|database|auth|password)=/is.test(login)) {
    throw new Fault(
      'bad-settings',
      `URL ${at + 1} has an @ after its parameters. Write an @ in a parameter as %40, and a ? in a password as %3F`,
    );
  }
  // A login without a colon is a password, as it is to redis-cli.
  const [, username, password] = /^(?:([^:]*):)?(.*)$/s.exec(login) ?? [];
  return {
    id,
    engine: scheme.toLowerCase(),
    servers: (socket ? [`unix://${decoded(socket)}`] : hosts.split(',')).map((server) => server + query),
    username: decoded(username),
    password: decoded(password),
    tls: Boolean(secure),
    db: db ? Number(db) : undefined,
  };
}

/** Turns URLs into clusters as the settings file writes them. A cluster without `#id` is named after its engine. */
export function clustersOfUrls(urls: string[]): object[] {
  const clusters = urls.map(parseUrl);
  const taken = new Set(clusters.map(({ id }) => id));
  return clusters.map((cluster) => {
    let id = cluster.id ?? cluster.engine;
    for (let suffix = 2; !cluster.id && taken.has(id); suffix++) id = `${cluster.engine}-${suffix}`;
    taken.add(id);
    return { ...cluster, id };
  });
}
