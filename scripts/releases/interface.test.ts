import { Command } from 'commander';
import { describe, expect, test, vi } from 'vitest';
import { openLog } from '@/lib/cli/log';
import { loadSettings } from '@/lib/config/load-settings';
import { Settings } from '@/lib/config/settings';
import { openApiDocument } from '@/lib/http/openapi/document';
import { migrations } from '@/lib/store/migrations';
import { protocolOf } from '@/lib/tracing/destination';
import { apiBreaks, settingsBreaks } from './testing/breaks';
import { pinned, releases } from './testing/pinned';
import { commandLines, settingsSchemaOf, variablesOf } from './testing/surface';

// Loading the command would also run it.
const parse = vi.spyOn(Command.prototype, 'parseAsync').mockReturnValue(new Promise(() => {}));
await import('@/lib/cli/main');
const [program] = parse.mock.contexts;
const document = JSON.parse(JSON.stringify(await openApiDocument(import.meta.glob('/app/**/route.ts'), undefined)));

describe.each(releases)('of release %s', (release) => {
  const missing = (name, now) => pinned(release, name).filter((line) => !now.includes(line));

  test('every route, parameter, field and enum value is kept, and none is newly required', () => {
    expect(apiBreaks(pinned(release, 'openapi'), document)).toEqual([]);
  });

  test('every subcommand, flag and variable is kept', () => {
    expect(missing('command', commandLines(program))).toEqual([]);
    expect(missing('variables', variablesOf({ loadSettings, openLog, protocolOf }))).toEqual([]);
  });

  test('every setting is kept, and none is newly required', () => {
    expect(settingsBreaks(pinned(release, 'settings'), settingsSchemaOf(Settings))).toEqual([]);
  });

  test('the migrations are unchanged', () => {
    const released = pinned(release, 'migrations');
    expect(migrations.slice(0, released.length)).toEqual(released);
  });
});
