import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { addressOf } from '@/lib/engines/endpoint';
import { Fault } from '@/lib/model/fault';
import type { Mistake } from './interpret';
import { masked } from './masked';
import { isMap } from './outline';
import { type Flags, overridesOf } from './overrides';
import { parseWritten } from './parse-written';
import type { Environment } from './references';
import { Settings } from './settings';
import { readSettingsFile } from './settings-file';
import { readTextFile } from './text-file';

export type { Flags };

const DEFAULT_FILES = ['cachescope.yaml', 'cachescope.yml', 'cachescope.json'];

const namedFile = (flags: Flags, env: Environment) => flags.config ?? (env.CACHESCOPE_CONFIG || undefined);

export const findSettingsFile = (flags: Flags, env: Environment): string | undefined =>
  namedFile(flags, env) ?? DEFAULT_FILES.find((file) => existsSync(file));

/** A section of the wrong kind is left as it is, for the schema to report. */
function withValue(section: unknown, [name, ...rest]: string[], value: unknown): unknown {
  if (name === undefined) return value;
  const fields = section ?? {};
  return isMap(fields) ? { ...fields, [name]: withValue(fields[name], rest, value) } : section;
}

function resolveSettings(flags: Flags, env: Environment, base?: object) {
  const name = base ? namedFile(flags, env) : findSettingsFile(flags, env);
  const file = name === undefined ? undefined : { ...readSettingsFile(name), folder: dirname(resolve(name)) };
  const overrides = overridesOf(flags, env);
  const overrideAt = (path: PropertyKey[]) =>
    overrides.find((each) => each.path.every((step, at) => path[at] === step));

  const written = overrides.reduce<unknown>((all, { path, value }) => withValue(all, path, value), {
    ...base,
    ...file?.written,
  });
  const result = parseWritten(Settings, written, {
    env,
    folderOf: (path) => (overrideAt(path) ? undefined : file?.folder),
  });
  if ('data' in result) return result;

  const describe = ({ path, message, unnamed }: Mistake) => {
    const source = overrideAt(path)?.source;
    const setting = z.core.toDotPath(unnamed ? path.slice(0, -1) : path);
    const inUrl = path[0] === 'clusters' ? [`URL ${Number(path[1]) + 1}`, z.core.toDotPath(path.slice(2))] : [];
    const place = source ? [source, ...inUrl] : [file?.placeOf(path), setting];
    return [...place, message].filter(Boolean).join(': ');
  };
  throw new Fault('bad-settings', result.mistakes.map(describe).join('\n'));
}

/** Flags beat `CACHESCOPE_*` variables, which beat the file, which beats `base`. With a base, no file is looked for. */
export const loadSettings = (flags: Flags, env: Environment, base?: object): Settings =>
  resolveSettings(flags, env, base).data;

/** For a running process: an empty file is what a failed write leaves, and must not drop every cluster. */
export function loadSettingsAgain(flags: Flags, env: Environment): Settings {
  const file = findSettingsFile(flags, env);
  if (file && !readTextFile(file).trim())
    throw new Fault('bad-settings', `${file} is empty. For no settings, write {}`);
  return loadSettings(flags, env);
}

/** The settings, and the same as the file would write them, with defaults filled in and secrets masked. */
export function loadShownSettings(flags: Flags, env: Environment): { settings: Settings; shown: object } {
  const { data: settings, input } = resolveSettings(flags, env);
  // A server's address may carry a password, a database or TLS, so clusters are shown as they were understood.
  const clusters = settings.clusters.map((cluster) => ({
    ...cluster,
    servers: cluster.servers.map(addressOf),
    readOnly: cluster.readOnly || settings.readOnly,
    timeout: cluster.timeout % 1000 ? `${cluster.timeout}ms` : `${cluster.timeout / 1000}s`,
  }));
  return { settings, shown: masked(Settings, withValue(input, ['clusters'], clusters)) as object };
}
