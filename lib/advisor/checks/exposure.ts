import { BlockList, isIP } from 'node:net';
import type { Stats } from '@/lib/model/stats';
import type { Check } from '../check';
import { dialects } from '../dialects';
import { cannotTell, figure, type NodeFacts, need, stat } from '../facts';

const PRIVATE_NETWORKS = [
  ...['127.0.0.0/8', '10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16', '169.254.0.0/16', '100.64.0.0/10'],
  ...['::1/128', 'fc00::/7', 'fe80::/10'],
];
const WILDCARDS = ['', 'NULL', '*', '::*', '0.0.0.0', '::'];

const familyOf = (host: string) => (isIP(host) === 6 ? 'ipv6' : 'ipv4');

/** Drops Redis's "-" for optional, memcached's prefixes, and a port. */
function hostOf(listener: string): string {
  const bare = listener.replace(/^-|^(notls:|btls:|mtls:|proto\[\w+\]:|tag\[\w+\]:)+/, '');
  return (/^\[(.*)\]/.exec(bare) ?? /^([^:]+):\d+$/.exec(bare))?.[1] ?? bare;
}

function reachOf(listeners: string): 'private' | 'everywhere' | 'public' {
  const inside = new BlockList();
  for (const [network = '', bits] of PRIVATE_NETWORKS.map((each) => each.split('/'))) {
    inside.addSubnet(network, Number(bits), familyOf(network));
  }
  const hosts = listeners
    .trim()
    .split(/[\s,]+/)
    .map(hostOf);
  const named = hosts.filter((host) => !WILDCARDS.includes(host) && host !== 'localhost');
  if (named.some((host) => isIP(host) && !inside.check(host, familyOf(host)))) return 'public';
  if (hosts.some((host) => WILDCARDS.includes(host))) return 'everywhere';
  const name = named.find((host) => !isIP(host));
  return name ? cannotTell(`It listens on ${name}, a name that may or may not be public.`) : 'private';
}

/** Where memcached listens for clients that need not log in; null if nowhere. */
function openMemcached(settings: Stats): string | null {
  if ((settings.domain_socket ?? 'NULL') !== 'NULL') return null;
  if (settings.auth_enabled_sasl === 'yes' || settings.auth_enabled_ascii === 'yes') return null;
  const listeners = stat(settings, 'inter');
  // OpenSSL's flags: 2 is "fail without a client certificate".
  const needsCertificate = settings.ssl_enabled === 'yes' && (Number(settings.ssl_verify_mode) & 2) !== 0;
  if (!needsCertificate) return listeners;
  return (
    listeners
      .split(',')
      .filter((each) => /^(notls|btls):/.test(each))
      .join(',') || null
  );
}

function openRedis(settings: Stats, { poll }: NodeFacts): string | null {
  if (settings.requirepass) return null;
  const tlsIsOpen = Number(settings['tls-port']) > 0 && settings['tls-auth-clients'] !== 'yes';
  if (settings.port === '0' && !tlsIsOpen) return null;
  const listeners = stat(settings, 'bind');
  if (settings['protected-mode'] !== 'yes') return listeners;
  // Before Redis 7, any bind directive switched protected mode off.
  return listeners !== '' && Number.parseInt(need(poll).version ?? '', 10) < 7 ? listeners : null;
}

const openBind: Check = {
  id: 'open-bind',
  subject: 'Public bind without a login',
  title: 'Anyone who can reach it can read and flush it',
  run(node) {
    const isRedis = node.engine === 'redis';
    const listeners = isRedis ? openRedis(need(node.settings), node) : openMemcached(need(node.settings));
    const reach = listeners === null ? 'private' : reachOf(listeners);
    if (reach === 'private') return null;
    if (isRedis && node.login) cannotTell('Cachescope logs in by ACL, and does not read whether every user must.');
    const { privateBind, requireLogin } = dialects[node.engine];
    return {
      severity: reach === 'public' ? 'critical' : 'warning',
      effect: 1,
      evidence: `It listens on ${reach === 'public' ? `a public address (${listeners})` : 'every interface'}, and asks for no login.`,
      advice: 'Cachescope cannot see a firewall or a container network. Unless one keeps strangers out, close it.',
      fixes: [
        { purpose: 'Listen only where the clients are', text: privateBind },
        { purpose: 'Or require a login, once the clients have one', text: requireLogin },
      ],
    };
  },
};

const udp: Check = {
  id: 'udp',
  subject: 'UDP',
  title: 'UDP is on',
  engine: 'memcached',
  run(node) {
    const settings = need(node.settings);
    const port = figure(settings, 'udpport');
    if (port === 0 || (settings.domain_socket ?? 'NULL') !== 'NULL') return null;
    return {
      severity: 'warning',
      effect: 0.5,
      evidence: `It listens on UDP port ${port}.`,
      advice: 'A forged UDP request makes memcached flood a third party with replies. Few clients use UDP.',
      fixes: [{ purpose: 'Start memcached with', text: '-U 0' }],
    };
  },
};

export const exposureChecks = [openBind, udp];
