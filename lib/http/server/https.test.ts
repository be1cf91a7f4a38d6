import { generateKeyPairSync } from 'node:crypto';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { makeCertificates } from '@/lib/servers/testing/certificates';
import { requireMatchingPair, urlOf } from './https';

const dir = mkdtempSync(join(tmpdir(), 'https-'));
afterAll(() => rmSync(dir, { recursive: true }));
const { serverCert, serverKey } = makeCertificates(dir);
const tls = { cert: readFileSync(serverCert, 'utf8'), key: readFileSync(serverKey, 'utf8') };

test('a bad pair is refused with the setting at fault', () => {
  const otherKind = generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' });
  expect(() => requireMatchingPair(tls)).not.toThrow();
  expect(() => requireMatchingPair({ ...tls, cert: tls.key })).toThrow('listen.tls.cert is not a certificate');
  expect(() => requireMatchingPair({ ...tls, key: tls.cert })).toThrow('listen.tls.key is not a private key');
  expect(() => requireMatchingPair({ ...tls, key: otherKind })).toThrow('does not belong');
});

test.each([
  [{ host: '0.0.0.0' }, 'http://127.0.0.1:4211'],
  [{ host: '::' }, 'http://[::1]:4211'],
  [{ host: '0.0.0.0', tls }, 'https://127.0.0.1:4211'],
  [{ host: '::', tls }, 'https://localhost:4211'],
  [{ host: '::1', tls }, 'https://localhost:4211'],
])('the printed address is one that a browser can open (%#)', (listen, url) => {
  expect(urlOf({ ...listen, port: 4211 })).toBe(url);
});
