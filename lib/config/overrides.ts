import { Fault, problemOf } from '@/lib/model/fault';
import { clustersOfUrls } from './cluster-url';
import type { Environment } from './references';

export interface Flags {
  urls?: string[];
  config?: string;
  host?: string;
  port?: string;
  dataDir?: string;
  poll?: string;
  readOnly?: boolean;
  publicUrl?: string;
  insecureNoLogin?: boolean;
}

/** A setting that a flag or a variable gives. `source` names that flag or variable. */
export interface Override {
  path: string[];
  value: unknown;
  source: string;
}

const overridable: [flag: keyof Flags, name: string, path: string[]][] = [
  ['host', 'host', ['listen', 'host']],
  ['port', 'port', ['listen', 'port']],
  ['dataDir', 'data-dir', ['dataDir']],
  ['poll', 'poll', ['poll']],
  ['readOnly', 'read-only', ['readOnly']],
  ['publicUrl', 'public-url', ['publicUrl']],
  ['insecureNoLogin', 'insecure-no-login', ['auth', 'insecureNoLogin']],
];

function urlOverrides(flags: Flags, env: Environment): Override[] {
  const listed = env.CACHESCOPE_URLS?.split(/,?\s+|,(?=[a-z]+:\/\/)/i).filter(Boolean) ?? [];
  const [urls, source] = flags.urls?.length ? [flags.urls, 'command line'] : [listed, 'CACHESCOPE_URLS'];
  try {
    return urls.length ? [{ path: ['clusters'], value: clustersOfUrls(urls), source }] : [];
  } catch (error) {
    throw new Fault('bad-settings', `${source}: ${problemOf(error).message}`);
  }
}

/** A flag beats its variable. An empty variable counts as unset. */
export function overridesOf(flags: Flags, env: Environment): Override[] {
  const single = overridable.flatMap(([flag, name, path]): Override[] => {
    if (flags[flag] !== undefined) return [{ path, value: flags[flag], source: `--${name}` }];
    const source = `CACHESCOPE_${name.toUpperCase().replaceAll('-', '_')}`;
    const value = env[source]?.trim();
    return value ? [{ path, value, source }] : [];
  });
  // It has no flag, which other users of the machine could read, and is not trimmed.
  const source = 'CACHESCOPE_ADMIN_PASSWORD';
  const admin = env[source] ? [{ path: ['auth', 'adminPassword'], value: env[source], source }] : [];
  return [...single, ...admin, ...urlOverrides(flags, env)];
}
