import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { locate } from '../system-packages.mjs';

/** Paths of PEM files. The server's certificate is for 127.0.0.1 and localhost. */
export interface Certificates {
  ca: string;
  serverCert: string;
  serverKey: string;
  clientCert: string;
  clientKey: string;
}

const CONFIG = `[req]
distinguished_name = name
[name]
[ca]
basicConstraints = critical, CA:TRUE
keyUsage = keyCertSign
[server]
subjectAltName = IP:127.0.0.1, DNS:localhost
extendedKeyUsage = serverAuth, clientAuth
[client]
extendedKeyUsage = clientAuth
`;

/** Makes a private CA in `dir`, and a server's and a client's certificate signed by it. */
export function makeCertificates(dir: string): Certificates {
  const openssl = (args: string) => execFileSync(locate('openssl'), args.split(' '), { cwd: dir, stdio: 'pipe' });
  const request = (name: string) =>
    `req -config openssl.cnf -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout ${name}.key -subj /CN=test-${name}`;
  writeFileSync(join(dir, 'openssl.cnf'), CONFIG);
  openssl(`${request('ca')} -x509 -extensions ca -days 2 -out ca.pem`);
  for (const [at, name] of ['server', 'client'].entries()) {
    openssl(`${request(name)} -out ${name}.csr`);
    openssl(
      `x509 -req -in ${name}.csr -CA ca.pem -CAkey ca.key -set_serial ${at + 1} -days 2 -extfile openssl.cnf -extensions ${name} -out ${name}.pem`,
    );
  }
  return {
    ca: join(dir, 'ca.pem'),
    serverCert: join(dir, 'server.pem'),
    serverKey: join(dir, 'server.key'),
    clientCert: join(dir, 'client.pem'),
    clientKey: join(dir, 'client.key'),
  };
}
