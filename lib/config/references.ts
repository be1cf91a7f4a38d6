import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { Fault } from '@/lib/model/fault';
import { readTextFile } from './text-file';

export type Environment = Record<string, string | undefined>;

/** Replaces `${NAME}` and `${NAME:-default}`, once: what a variable holds is never expanded. `$${` is a plain `${`. */
export function expandVariables(text: string, env: Environment): string {
  return text.replace(/\$\$\{|\$\{(?:([A-Za-z_]\w*)(?::-([^}]*))?\})?/g, (match, name?: string, fallback?: string) => {
    if (match === '$${') return '${';
    if (!name)
      throw new Fault('bad-settings', 'A ${ must be followed by a name and a closing brace. For a plain ${, write $${');
    const held = Object.hasOwn(env, name) ? env[name] : undefined;
    const value = fallback === undefined ? held : held || fallback;
    if (value === undefined) throw new Fault('bad-settings', `The environment variable ${name} is not set`);
    return value;
  });
}

export const resolvePath = (folder: string, path: string): string =>
  resolve(folder, path.replace(/^~(?=\/|$)/, homedir));

/** Errors leave the path out: it may be the secret itself, put in the wrong setting. */
export function readSecret(folder: string, path: string): string {
  const label = `the file that it names (relative paths start at ${folder})`;
  const secret = readTextFile(resolvePath(folder, path), label).replace(/\n+$/, '');
  if (secret.includes('\uFFFD')) throw new Fault('bad-settings', 'The file that it names is not UTF-8 text');
  if (!secret) throw new Fault('bad-settings', 'The file that it names is empty');
  return secret;
}

export function readPem(folder: string, pathOrPem: string): string {
  const isPem = (text: string) => text.includes('-----BEGIN ');
  const pem = isPem(pathOrPem) ? pathOrPem : readSecret(folder, pathOrPem);
  if (!isPem(pem)) throw new Fault('bad-settings', 'The file that it names is not PEM: it has no -----BEGIN line');
  return pem;
}
