import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { isNode, LineCounter, parseDocument } from 'yaml';
import { z } from 'zod';
import { Fault, problemOf } from '@/lib/model/fault';
import { clustersOfUrls } from './cluster-url';
import { Settings } from './settings';

export interface Flags {
  urls?: string[];
  config?: string;
  host?: string;
  port?: string;
  dataDir?: string;
  poll?: string;
  readOnly?: boolean;
}

const Written = z.looseObject({ listen: z.looseObject({}).optional(), dataDir: z.string().optional() });

function readSettingsFile(file: string) {
  let text: string;
  try {
    text = readFileSync(file, 'utf8');
  } catch (error) {
    throw new Fault('bad-settings', `Cannot read the settings file: ${problemOf(error).message}`);
  }
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false });
  const placeAt = (offset: number) => `${file}:${lineCounter.linePos(offset).line}`;
  const [error] = document.errors;
  if (error) throw new Fault('bad-settings', `${placeAt(error.pos[0])}: ${error.message}`);
  const written = Written.safeParse(document.toJS() ?? {}).data;
  if (!written) throw new Fault('bad-settings', `${file}:1: The settings must be a map of names to values`);
  if (written.dataDir) written.dataDir = resolve(dirname(file), written.dataDir);
  const placeOf = (path: PropertyKey[]): string => {
    const node = document.getIn(path, true);
    if (isNode(node) && node.range) return placeAt(node.range[0]);
    return path.length ? placeOf(path.slice(0, -1)) : file;
  };
  return { written, placeOf };
}

const given = (values: object) => Object.fromEntries(Object.entries(values).filter(([, value]) => value));

/** Flags beat `CACHESCOPE_*` variables, which beat the file, which beats `base`. With a base, no file is looked for. */
export function loadSettings(flags: Flags, env: Record<string, string | undefined>, base?: object): Settings {
  const file = flags.config ?? env.CACHESCOPE_CONFIG ?? (base ? undefined : ['cachescope.yaml'].find(existsSync));
  const fromFile = file ? readSettingsFile(file) : undefined;
  const urls = flags.urls?.length ? flags.urls : env.CACHESCOPE_URLS?.trim().split(/\s+/).filter(Boolean);
  const overrides = given({
    dataDir: flags.dataDir ?? env.CACHESCOPE_DATA_DIR,
    poll: flags.poll ?? env.CACHESCOPE_POLL,
    readOnly: flags.readOnly ?? /^(1|true|yes)$/i.test(env.CACHESCOPE_READ_ONLY ?? ''),
    clusters: urls?.length && clustersOfUrls(urls),
  });
  const listen = given({ host: flags.host ?? env.CACHESCOPE_HOST, port: flags.port ?? env.CACHESCOPE_PORT });

  const parsed = Settings.safeParse({
    ...base,
    ...fromFile?.written,
    ...overrides,
    listen: { ...fromFile?.written.listen, ...listen },
  });
  if (parsed.success) return { ...parsed.data, dataDir: resolve(parsed.data.dataDir) };
  const lines = parsed.error.issues.map(({ path, message }) => {
    const overridden = String(path[0]) in overrides || String(path[1]) in listen;
    const place = fromFile && !overridden ? `${fromFile.placeOf(path)}: ` : '';
    return `${place}${z.core.toDotPath(path) || 'settings'}: ${message}`;
  });
  throw new Fault('bad-settings', lines.join('\n'));
}
