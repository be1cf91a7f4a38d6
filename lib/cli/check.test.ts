import { generateKeyPairSync } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { makeCertificates } from '@/lib/servers/testing/certificates';
import { runCheck } from './check';

test('check refuses a key that does not belong to the certificate, as a start would', async () => {
  const dir = mkdtempSync(join(tmpdir(), 'check-'));
  onTestFinished(() => rmSync(dir, { recursive: true }));
  const [key, config] = [join(dir, 'other.pem'), join(dir, 'cachescope.json')];
  writeFileSync(key, generateKeyPairSync('ed25519').privateKey.export({ type: 'pkcs8', format: 'pem' }));
  writeFileSync(config, JSON.stringify({ listen: { tls: { cert: makeCertificates(dir).serverCert, key } } }));
  await expect(runCheck({ config }, false)).rejects.toMatchObject({
    code: 'bad-settings',
    message: expect.stringContaining('does not belong'),
  });
});
