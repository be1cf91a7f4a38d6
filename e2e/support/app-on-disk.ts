import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const APP = join(__dirname, '../../app');
const EXPORTED = /^export\s+(?:(?:const|let|var|async|function)\s+)*(\{[^}]*\}|\w+)/gm;
const METHOD = /\b(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)\b/g;

const filesNamed = (name: RegExp) =>
  readdirSync(APP, { recursive: true, encoding: 'utf8' }).filter((file) => name.test(basename(file)));
const pathOf = (file: string) => join('/', dirname(file));

/** `METHOD /path` for each handler under app/. A file whose methods cannot be told is listed as `? /path`. */
export const routesOnDisk = (): string[] =>
  filesNamed(/^route\.[jt]sx?$/).flatMap((file) => {
    const exported = [...readFileSync(join(APP, file), 'utf8').matchAll(EXPORTED)].map(([, names]) => names);
    return (exported.join(' ').match(METHOD) ?? ['?']).map((method) => `${method} ${pathOf(file)}`);
  });

export const pagesOnDisk = (): string[] => filesNamed(/^page\.[jt]sx?$/).map(pathOf);
