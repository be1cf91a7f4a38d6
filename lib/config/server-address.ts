import { isIPv6 } from 'node:net';
import type { Endpoint } from '@/lib/engines/endpoint';
import type { EngineName } from '@/lib/model/cluster';
import { Fault } from '@/lib/model/fault';

export const defaultPorts: Record<EngineName, number> = { memcached: 11211, redis: 6379 };

/** `host`, `host:port`, `[::1]:port` or `unix:///path`. */
export function parseServerAddress(address: string, engine: EngineName): Endpoint {
  if (address.startsWith('unix:///')) return { path: address.slice('unix://'.length) };
  const [, bracketed, name, written] = /^(?:\[(.+)\]|([\w.-]+))(?::(\d+))?$/.exec(address) ?? [];
  const host = bracketed && isIPv6(bracketed) ? bracketed : name;
  // The address is not quoted back: one that does not parse may hold a password.
  if (!host) throw new Fault('bad-settings', 'Write a server as host, host:port, [::1]:port or unix:///path');
  const port = written === undefined ? defaultPorts[engine] : Number(written);
  if (port < 1 || port > 65_535) throw new Fault('bad-settings', `The port of ${host} must be from 1 to 65535`);
  return { host, port };
}
