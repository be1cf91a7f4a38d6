import { z } from 'zod';
import { EngineName } from '@/lib/model/cluster';
import { problemOf } from '@/lib/model/fault';
import { KeyLayoutName } from '@/lib/model/key-layout';
import { Db } from '@/lib/model/keys';
import { Routing } from '@/lib/model/routing';
import { CensusSettings } from './census-settings';
import { Duration } from './duration';
import { Pem, Secret, SecretPem } from './marks';
import { routingProblems, weightsOf } from './routing-settings';
import { parseServerList } from './server-list';
import { databaseClash } from './server-parameters';

export const Id = z
  .string()
  .trim()
  .regex(/^[A-Za-z0-9][\w.-]{0,63}$/, 'An id has up to 64 letters, digits, dots, dashes and underscores');

/** `ca`, `cert` and `key` hold PEM text here; the settings file names the files that it is read from. */
const TlsOptions = z
  .strictObject({
    ca: Pem.optional(),
    cert: Pem.optional(),
    key: SecretPem.optional(),
    servername: z.string().optional(),
    insecure: z.boolean().default(false),
  })
  .refine(({ cert, key }) => !cert === !key, 'A client certificate needs both cert and key');

const Tls = z
  .union([z.boolean(), TlsOptions], 'Must be true, false or a section with ca, cert, key, servername or insecure')
  .nullable()
  .transform((tls) => (tls === true ? TlsOptions.parse({}) : tls || undefined));

const Username = z.string().regex(/^\P{Cc}*$/u, 'A user name cannot hold a line break or a control character');

const Servers = z.union(
  [z.string(), z.array(z.string()).min(1, 'Name at least one server')],
  'Name the servers, in a list or with commas between them',
);

export const ClusterSettings = z
  .strictObject({
    id: Id,
    engine: EngineName,
    servers: Servers,
    username: Username.optional(),
    password: Secret.optional(),
    tls: Tls.optional(),
    sentinel: z
      .strictObject({ master: z.string(), username: Username.optional(), password: Secret.optional() })
      .optional(),
    db: Db.optional(),
    readOnly: z.boolean().default(false),
    keyLayout: KeyLayoutName.optional(),
    routing: Routing.optional(),
    census: CensusSettings.optional(),
    timeout: Duration.pipe(
      z.number().min(1, 'The shortest timeout is 1ms').max(3_600_000, 'The longest timeout is 1h'),
    ).prefault('3s'),
  })
  .transform((cluster, context) => {
    const { servers, implied } = parseServerList([cluster.servers].flat(), cluster.engine, (at, error) =>
      context.addIssue({ code: 'custom', path: ['servers', at], message: problemOf(error).message }),
    );
    for (const { path, message } of routingProblems(cluster, servers))
      context.addIssue({ code: 'custom', path, message });
    const weights = weightsOf([cluster.servers].flat(), cluster.engine);
    const clash = databaseClash(cluster.db, implied.db);
    if (clash) context.addIssue({ code: 'custom', path: ['db'], message: clash });
    const { tls, ...standIns } = implied;
    const unset = (name: string) => cluster[name as keyof typeof standIns] === undefined;
    const filled: typeof standIns = Object.fromEntries(Object.entries(standIns).filter(([name]) => unset(name)));
    const secured = tls && !cluster.tls ? { tls: TlsOptions.parse({}) } : undefined;
    return { ...cluster, ...filled, ...secured, ...(weights && { weights }), servers };
  });
export type ClusterSettings = z.infer<typeof ClusterSettings>;
