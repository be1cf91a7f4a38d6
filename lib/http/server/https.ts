import { createPrivateKey, X509Certificate } from 'node:crypto';
import { isIP, isIPv6 } from 'node:net';
import { createSecureContext } from 'node:tls';
import { isLoopback } from '@/lib/config/exposure';
import type { Settings } from '@/lib/config/settings';
import { Fault } from '@/lib/model/fault';

type Listen = Settings['listen'];

const loopbackByWildcard = new Map([
  ['0.0.0.0', '127.0.0.1'],
  ['::', '::1'],
]);

function orRefuse<Value>(read: () => Value, message: string): Value {
  try {
    return read();
  } catch {
    throw new Fault('bad-settings', message);
  }
}

/** OpenSSL alone accepts an RSA key beside an EC certificate, and then fails every handshake. */
export function requireMatchingPair({ cert, key }: NonNullable<Listen['tls']>): void {
  const certificate = orRefuse(() => new X509Certificate(cert), 'listen.tls.cert is not a certificate.');
  const privateKey = orRefuse(() => createPrivateKey(key), 'listen.tls.key is not a private key without a passphrase.');
  if (!certificate.checkPrivateKey(privateKey)) {
    throw new Fault('bad-settings', 'listen.tls.key does not belong to the first certificate in listen.tls.cert.');
  }
  orRefuse(() => createSecureContext({ cert, key }), 'listen.tls has a damaged chain, or a key that is too short.');
}

function hostToOpen({ host, tls }: Listen): string {
  const local = loopbackByWildcard.get(host) ?? host;
  if (!tls) return local;
  const certificate = new X509Certificate(tls.cert);
  if (isIP(local) ? certificate.checkIP(local) : certificate.checkHost(local)) return local;
  if (isLoopback(host)) return certificate.checkHost('localhost') ? 'localhost' : local;
  return /(?:^|, )DNS:([\w.-]+)/.exec(certificate.subjectAltName ?? '')?.[1] ?? local;
}

/** An address that a browser can open: never 0.0.0.0, and under HTTPS a name that the certificate covers if it has one. */
export function urlOf(listen: Listen): string {
  const host = hostToOpen(listen);
  return `${listen.tls ? 'https' : 'http'}://${isIPv6(host) ? `[${host}]` : host}:${listen.port}`;
}
