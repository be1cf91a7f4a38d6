import { z } from 'zod';
import { Key, KeyQuery, KeysQuery } from './keys';
import { Figure } from './metrics';
import { Coverage } from './namespaces';

/** How an application's client chooses the server for a key. */
export const RoutingScheme = z.enum([
  'modula',
  'consistent',
  'libketama',
  'pecl-standard',
  'pecl-consistent',
  'pymemcache',
  'dalli',
  'memjs',
]);
export type RoutingScheme = z.infer<typeof RoutingScheme>;

/** The client, and the option of it, that each scheme stands for. */
export const routingClients: Record<RoutingScheme, string> = {
  modula: 'PHP Memcached, default',
  consistent: 'PHP Memcached, consistent',
  libketama: 'PHP Memcached, libketama',
  'pecl-standard': 'PHP Memcache, standard',
  'pecl-consistent': 'PHP Memcache, consistent',
  pymemcache: 'pymemcache HashClient',
  dalli: 'Dalli (Ruby)',
  memjs: 'memjs (Node)',
};

export const MAX_WEIGHT = 1_000_000;
const WEIGHTS = 'A weight is a whole number from 1 to 1,000,000';
export const Weight = z.number(WEIGHTS).int(WEIGHTS).min(1, WEIGHTS).max(MAX_WEIGHT, WEIGHTS);

const ServerName = z.string().trim().min(1).max(300);

const RoutedServer = z.strictObject({
  address: ServerName.describe('Where Cachescope reaches it'),
  name: ServerName.optional().describe('host:port as the application writes it, if that differs'),
  weight: Weight.optional(),
});

export const Routing = z.union(
  [
    RoutingScheme,
    z.strictObject({
      scheme: RoutingScheme,
      servers: z.array(RoutedServer).min(1).max(1000).optional().describe("In the application's order"),
    }),
  ],
  `Must be one of ${RoutingScheme.options.join(', ')}, or a section with scheme and servers (address, name, weight)`,
);
export type Routing = z.infer<typeof Routing>;

export const schemeOf = (routing: Routing | undefined) => (typeof routing === 'object' ? routing.scheme : routing);
export const routedServersOf = (routing: Routing | undefined) =>
  typeof routing === 'object' ? routing.servers : undefined;

const SchemeQuery = z.object({ scheme: RoutingScheme.optional().describe("Default: the cluster's routing") });

export const PlacementQuery = SchemeQuery.extend(KeyQuery.pick({ name: true, id: true }).shape);
export type PlacementQuery = z.infer<typeof PlacementQuery>;

export const PlacementReply = z.object({
  scheme: RoutingScheme.nullable(),
  node: z.string().nullable().describe("The node that the application's client would choose; null without a scheme"),
});
export type PlacementReply = z.infer<typeof PlacementReply>;

const ScanCoverage = Coverage.pick({ running: true, partial: true });

export const SchemeFit = z.object({
  scheme: RoutingScheme,
  ratio: Figure.describe('The share of the sample that is where this scheme puts it'),
  fits: z.boolean(),
  order: z.array(z.string()).nullable().describe('The order of nodes with which it would fit, if it is not ours'),
});
export type SchemeFit = z.infer<typeof SchemeFit>;

export const RoutingReply = ScanCoverage.extend({
  configured: RoutingScheme.nullable(),
  suggested: RoutingScheme.nullable().describe('Set when exactly one scheme fits'),
  verdict: z.enum(['fits', 'tie', 'none', 'too-few']),
  sampled: z.number(),
  schemes: z.array(SchemeFit).describe('The best first'),
  servers: z.array(z.object({ node: z.string(), name: z.string(), weight: z.number() })).describe('As they are hashed'),
});
export type RoutingReply = z.infer<typeof RoutingReply>;

export const MisplacedQuery = SchemeQuery.extend(KeysQuery.pick({ offset: true, limit: true }).shape);
export type MisplacedQuery = z.infer<typeof MisplacedQuery>;

export const MisplacedReply = ScanCoverage.extend({
  scheme: RoutingScheme,
  checked: z.number(),
  total: z.number().describe('How many are on a node where the application does not look'),
  nodes: z.array(z.object({ id: z.string(), keys: z.number(), misplaced: z.number() })),
  keys: z.array(
    Key.extend({
      home: z.string().describe('The node where it belongs'),
      alsoAtHome: z.boolean().describe('Whether the scan found a copy there'),
    }),
  ),
});
export type MisplacedReply = z.infer<typeof MisplacedReply>;

export const MovesQuery = SchemeQuery.extend({
  add: ServerName.optional().describe('host:port of a server to put last in the list. It is hashed, never contacted'),
  weight: z.coerce.number().pipe(Weight).default(1),
  remove: z.string().optional().describe("A node's id"),
});
export type MovesQuery = z.infer<typeof MovesQuery>;

export const MovesReply = ScanCoverage.extend({
  scheme: RoutingScheme,
  checked: z.number().describe('Keys that are where they belong now; misplaced ones are lost already'),
  moved: z.number(),
  ratio: Figure,
  servers: z.array(z.object({ node: z.string().nullable(), name: z.string(), before: z.number(), after: z.number() })),
});
export type MovesReply = z.infer<typeof MovesReply>;
