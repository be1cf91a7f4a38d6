import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { type Certificates, makeCertificates } from '@/lib/servers/testing/certificates';

let made;

/** Writes the same certificates to every `dir`: making them takes longer than most tests. */
export function sharedCertificates(dir: string): Certificates {
  made ??= Object.entries(makeCertificates(dir)).map(([name, path]) => [name, basename(path), readFileSync(path)]);
  for (const [, file, pem] of made) writeFileSync(join(dir, file), pem, { mode: 0o600 });
  return Object.fromEntries(made.map(([name, file]) => [name, join(dir, file)]));
}
