import { isIPv6 } from 'node:net';
import type { Endpoint } from '@/lib/engines/endpoint';
import type { EngineName } from '@/lib/model/cluster';
import { Fault } from '@/lib/model/fault';

const defaultPorts: Record<EngineName, number> = { memcached: 11211, redis: 6379 };

/**
 * `host`, `host:port`, `[::1]:port`, `unix:///path` or `/path`, with what PHP puts around them: `tcp://`, a query, a
 * weight after the port, and port 0 after a socket. Errors never quote the address, which may hold a password.
 */
export function parseServerAddress(written: string, engine: EngineName): Endpoint {
  const address = written
    .trim()
    .replace(/\?.*/s, '')
    .replace(new RegExp(`^(tcp|${engine})://`, 'i'), '');
  const path = /^(?:unix:(?:\/\/)?)?(\/.+?)(?::0)?$/i.exec(address)?.[1];
  if (path) return { path };
  if (address.includes('@')) throw new Fault('bad-settings', 'Give the username and password as settings of their own');
  const [, bracketed, name, digits] =
    /^(?:\[(.+)\]|([\w.-]+))(?::(\d+)(?::\d+)?)?\/?$/.exec(address === '::1' ? '[::1]' : address) ?? [];
  const host = bracketed && isIPv6(bracketed) ? bracketed : name;
  if (!host) throw new Fault('bad-settings', 'Write a server as host, host:port, [::1]:port or unix:///path');
  const port = digits === undefined ? defaultPorts[engine] : Number(digits);
  if (port < 1 || port > 65_535) throw new Fault('bad-settings', `The port of ${host} must be from 1 to 65535`);
  return { host, port };
}
