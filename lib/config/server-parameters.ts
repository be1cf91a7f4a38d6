import { Fault } from '@/lib/model/fault';
import { Db } from '@/lib/model/keys';

/** What an address says about a cluster besides where its servers are. */
export interface Implied {
  username?: string;
  password?: string;
  db?: number;
  tls?: true;
}

/** As redis-py, phpredis and Symfony spell it. */
const DATABASE = /^(db|database|dbindex)$/;

/** Parameters with which some client would reach other keys than the address names, and what to write instead. */
const REDIRECTING: [RegExp, string][] = [
  [/^(db.+|.*dat.*base?|datab.*|select|index)$/, 'Name the database as db'],
  [/^(.*sentinel.*|master(name|set)?|service(name)?)$/, 'Name the primary under sentinel'],
  [
    /^(hosts?|hostname|port|path|(unix)?socket(path)?|addr(ess)?|servers?|seeds?|nodes?)$/,
    'List the servers themselves',
  ],
];

/** Clients differ in case and punctuation, and an address that was copied from XML has `&amp;`. */
const plainNameOf = (name: string) => name.toLowerCase().replace(/^amp;|\[.*|[^a-z]/gs, '');

function databaseOf(written: string[]): number | undefined {
  const [db, ...others] = written.map((digits) => {
    const number = /^\d+$/.test(digits) ? Db.safeParse(Number(digits)).data : undefined;
    if (number === undefined) throw new Fault('bad-settings', 'The database must be a whole number, up to 65535');
    return number;
  });
  const other = others.find((number) => number !== db);
  if (other === undefined) return db;
  throw new Fault('bad-settings', `The address names both database ${db} and database ${other}`);
}

function refuseRedirection(name: string): void {
  const plain = plainNameOf(name);
  const advice = !DATABASE.test(plain) && REDIRECTING.find(([pattern]) => pattern.test(plain))?.[1];
  if (!advice) return;
  const shown = name.replace(/\[.*/s, '').slice(0, 40);
  throw new Fault(
    'bad-settings',
    `The parameter ${shown} chooses which keys are reached, and is not supported. ${advice}`,
  );
}

/** Takes an address apart into where the server is and what its scheme, path and query say. */
export function splitAddress(address: string): { place: string; implied: Implied } {
  const [, secure, rest = '', search] =
    /^((?:tls|ssl|rediss|memcacheds):\/\/)?([^?]*)(?:\?(.*))?$/is.exec(address) ?? [];
  const [, place = rest, inPath] = /^((?:[a-z]+:\/\/)?[^/]+)\/(\d+)$/i.exec(rest) ?? [];
  const query = new URLSearchParams(search);
  for (const name of query.keys()) refuseRedirection(name);
  const inQuery = [...query].filter(([name]) => DATABASE.test(plainNameOf(name))).map(([, value]) => value);
  const pair = query.getAll('auth[]');
  const implied = {
    username: query.get('auth[user]') ?? query.get('username') ?? pair.at(-2),
    password: query.get('auth') ?? query.get('auth[pass]') ?? query.get('password') ?? pair.at(-1),
    db: databaseOf(inPath ? [inPath, ...inQuery] : inQuery),
    tls: Boolean(secure) || /^(true|1|yes)$/i.test(query.get('ssl') ?? query.get('tls') ?? '') || undefined,
  };
  return { place, implied: Object.fromEntries(Object.entries(implied).filter(([, value]) => value !== undefined)) };
}

/** Letting either win would aim a flush at a database that the other does not mean. */
export function databaseClash(given: number | undefined, implied: number | undefined): string | null {
  if (given === undefined || implied === undefined || given === implied) return null;
  return `The database is given as ${given}, but the address also names database ${implied}. Keep one of them`;
}
