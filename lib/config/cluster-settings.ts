import { z } from 'zod';
import { addressOf } from '@/lib/engines/endpoint';
import { EngineName } from '@/lib/model/cluster';
import { problemOf } from '@/lib/model/fault';
import { Db } from '@/lib/model/keys';
import { Duration } from './duration';
import { parseServerAddress } from './server-address';

export const Id = z
  .string()
  .regex(/^[A-Za-z0-9][\w.-]{0,63}$/, 'An id has up to 64 letters, digits, dots, dashes and underscores');

const Pem = z.string().optional();

/** `ca`, `cert` and `key` hold PEM text here; the settings file names the files that it is read from. */
const Tls = z.preprocess(
  (tls) => (tls === true ? {} : tls || undefined),
  z
    .strictObject({
      ca: Pem,
      cert: Pem,
      key: Pem,
      servername: z.string().optional(),
      insecure: z.boolean().default(false),
    })
    .optional(),
);

export const ClusterSettings = z
  .strictObject({
    id: Id,
    engine: EngineName,
    servers: z.array(z.string()).min(1),
    username: z.string().optional(),
    password: z.string().optional(),
    tls: Tls.optional(),
    sentinel: z
      .strictObject({ master: z.string(), username: z.string().optional(), password: z.string().optional() })
      .optional(),
    db: Db.optional(),
    readOnly: z.boolean().default(false),
    timeout: Duration.prefault('3s'),
  })
  .transform((cluster, context) => {
    const servers = cluster.servers.flatMap((address, at) => {
      try {
        return [parseServerAddress(address, cluster.engine)];
      } catch (error) {
        context.addIssue({ code: 'custom', path: ['servers', at], message: problemOf(error).message });
        return [];
      }
    });
    return { ...cluster, servers: [...new Map(servers.map((server) => [addressOf(server), server])).values()] };
  });
export type ClusterSettings = z.infer<typeof ClusterSettings>;
