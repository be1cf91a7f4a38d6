import { isDeepStrictEqual } from 'node:util';
import type { Settings } from '@/lib/config/settings';
import { problemOf } from '@/lib/model/fault';
import type { Runtime } from '@/lib/runtime';

/** Hands the runtime fresh settings. Whatever it does not take on needs a restart. */
export function reloadSettings(runtime: Pick<Runtime, 'settings' | 'reload' | 'log'>, load: () => Settings): void {
  let next: Settings;
  try {
    next = load();
  } catch (error) {
    runtime.log.error(`The settings were not reloaded, and the running ones stay. ${problemOf(error).message}`);
    return;
  }
  try {
    runtime.reload(next);
  } catch (error) {
    runtime.log.error(`The settings are valid, but not all could be applied. ${problemOf(error).message}`);
    return;
  }
  for (const setting of Object.keys({ ...runtime.settings, ...next }) as (keyof Settings)[]) {
    if (isDeepStrictEqual(runtime.settings[setting], next[setting])) continue;
    runtime.log.warn({ setting }, `The change to ${setting} needs a restart`);
  }
  runtime.log.info('Reloaded the settings');
}
