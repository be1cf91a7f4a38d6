import { z } from 'zod';
import { ClusterSettings } from '@/lib/config/cluster-settings';
import { clustersOfUrls } from '@/lib/config/cluster-url';
import { writtenDuration } from '@/lib/config/duration';
import { weightOf } from '@/lib/config/routing-settings';
import { databaseClash } from '@/lib/config/server-parameters';
import { addressOf } from '@/lib/engines/endpoint';
import { EngineName } from '@/lib/model/cluster';
import { ClusterDraft, type ClusterEntry } from '@/lib/model/cluster-draft';
import { Fault } from '@/lib/model/fault';

/** A draft whose engine is known and whose address is a plain list of servers. */
export const SettledDraft = ClusterDraft.extend({ engine: EngineName });
export type SettledDraft = z.infer<typeof SettledDraft>;

const FromUrl = ClusterDraft.pick({ engine: true, username: true, password: true, db: true })
  .extend({ servers: z.array(z.string()), tls: z.boolean().optional() })
  .strip();

const withWeight = (server: string, weight: number | undefined) => (weight ? `${server}?weight=${weight}` : server);

/** What an address says beyond its servers: as a URL, or as PHP's `tls://host?auth=...`. */
function impliedBy(address: string): z.infer<typeof FromUrl> {
  const isUrl = /^(memcached|redis)s?:\/\//i.test(address);
  const url = isUrl ? FromUrl.parse(clustersOfUrls([address])[0]) : undefined;
  const listed = url?.servers.join(',') ?? address;
  const { username, password, db, tls } = settingsOf({ id: 'pasted', engine: 'redis', address: listed, db: url?.db });
  return {
    servers: serversOf(listed).map((server) =>
      server.includes('?') ? withWeight(server.replace(/\?.*/s, ''), weightOf(server)) : server,
    ),
    engine: url?.engine,
    username: url?.username ?? username,
    password: url?.password ?? password,
    db,
    tls: url?.tls || Boolean(tls),
  };
}

/** Moves what a pasted address holds into the draft's own fields. A login that was filled in beats the address. */
export function withPlainAddress(draft: ClusterDraft): ClusterDraft {
  const implied = impliedBy(draft.address);
  const clash = databaseClash(draft.db, implied.db);
  if (clash) throw new Fault('bad-request', `db: ${clash}`);
  return {
    ...draft,
    address: implied.servers.join(', '),
    engine: implied.engine ?? draft.engine,
    username: draft.username || implied.username,
    password: draft.password || (implied.password ?? draft.password),
    db: draft.db ?? implied.db,
    tls: draft.tls ?? (implied.tls ? {} : undefined),
  };
}

const serversOf = (address: string) => address.split(/[\s,]+/).filter(Boolean);

const filled = <Fields extends object>(fields: Fields) =>
  Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== '' && value !== undefined));

export function settingsOf({ address, tls, sentinel, ...draft }: SettledDraft): ClusterSettings {
  if (/PRIVATE KEY/.test(`${tls?.ca}${tls?.cert}`)) {
    throw new Fault('bad-request', 'A certificate field holds a private key. Put that under the client key alone.');
  }
  const servers = serversOf(address);
  const parsed = ClusterSettings.safeParse(
    filled({ ...draft, servers, tls: tls && filled(tls), sentinel: sentinel && filled(sentinel) }),
  );
  if (parsed.success) return parsed.data;
  const labelOf = (path: PropertyKey[]) => (path[0] === 'servers' ? 'address' : z.core.toDotPath(path));
  const causes = parsed.error.issues.map(({ path, message }) => `${labelOf(path)}: ${message}`);
  throw new Fault('bad-request', causes.slice(0, 5).join('; '));
}

/** Everything that decides who receives a password. */
function recipientOf(draft: SettledDraft): string {
  const { engine, servers, sentinel } = settingsOf({ ...draft, tls: undefined });
  const trust = draft.tls && [draft.tls.ca || '', draft.tls.servername || '', draft.tls.insecure ?? false];
  return JSON.stringify([engine, servers.map(addressOf).sort(), trust, sentinel?.master]);
}

/** Fills in the secrets that an edit left out. A stored secret never goes to an address that it was not saved for. */
export function withStoredSecrets(draft: SettledDraft, stored: SettledDraft | undefined): SettledDraft {
  if (!stored) return draft;
  const keep = (given: string | undefined, old: string | undefined, what: string) => {
    if (given !== undefined || !old) return given;
    if (recipientOf(draft) === recipientOf(stored)) return old;
    throw new Fault(
      'bad-request',
      `The address or its TLS settings changed, so enter the ${what} again, or remove it.`,
    );
  };
  const { tls, sentinel } = draft;
  return {
    ...draft,
    password: keep(draft.password, stored.password, 'password'),
    tls: tls && { ...tls, key: keep(tls.key, stored.tls?.key, 'client key') },
    sentinel: sentinel && {
      ...sentinel,
      password: keep(sentinel.password, stored.sentinel?.password, "Sentinels' password"),
    },
  };
}

const writtenCensus = (census: ClusterSettings['census']): ClusterDraft['census'] =>
  census && (census.every ? { every: writtenDuration(census.every) } : true);

export function entryOf(settings: ClusterSettings, origin: ClusterEntry['origin']): ClusterEntry {
  const { id, engine, servers, username, password, db, readOnly, tls, sentinel, keyLayout, routing, weights } =
    settings;
  const secrets: ClusterEntry['secrets'] = [];
  if (password) secrets.push('password');
  if (tls?.key) secrets.push('tls.key');
  if (sentinel?.password) secrets.push('sentinel.password');
  // A file given as `cert` may hold its key too, so certificates from the settings file are not shown.
  const certificates = origin === 'fixed' ? {} : { ca: tls?.ca, cert: tls?.cert };
  return {
    id,
    engine,
    address: servers
      .map(addressOf)
      .map((server) => withWeight(server, weights?.[server]))
      .join(', '),
    username,
    db,
    readOnly,
    keyLayout,
    routing,
    census: writtenCensus(settings.census),
    tls: tls && { ...certificates, servername: tls.servername, insecure: tls.insecure },
    sentinel: sentinel && { master: sentinel.master, username: sentinel.username },
    secrets,
    origin,
  };
}
