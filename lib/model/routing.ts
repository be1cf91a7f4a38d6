import { z } from 'zod';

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
