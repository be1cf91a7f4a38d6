// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the settings file refers to variables this way.
import { expect, test } from 'vitest';
import { z } from 'zod';
import { Duration } from './duration';
import { Secret } from './marks';
import { masked } from './masked';
import { parseWritten } from './parse-written';
import { Size } from './size';

const Channel = z.discriminatedUnion('type', [
  z.strictObject({
    type: z.literal('webhook'),
    url: Secret.min(1).pipe(z.url()),
    headers: z.record(z.string(), Secret).optional(),
  }),
  z.strictObject({
    type: z.literal('email'),
    port: z.number().default(25),
    password: Secret.min(2).describe('SMTP').optional(),
  }),
]);
const parse = (written) => parseWritten(Channel, written, { env: { TYPE: 'Email' }, folderOf: () => __dirname });

test('a union is read by the option that its type names', () => {
  expect(parse({ type: 'EMAIL', port: '587' })).toMatchObject({ data: { type: 'email', port: 587 } });
  expect(parse({ type: '${TYPE}', passwordFile: 'size.ts' })).toMatchObject({
    data: { password: expect.stringContaining('Size') },
  });
});

test.each([
  [{ type: 'webhok', url: 'x' }, 'type', 'Must be one of webhook, email. Did you mean "webhook"?'],
  [{ typ: 'email' }, 'typ', 'Unknown setting. Did you mean "type"?'],
  [{}, 'type', 'Must be one of webhook, email'],
  [{ type: 'webhook', urlfile: 'x' }, 'urlfile', 'Unknown setting. Did you mean "urlFile"?'],
])('%j is one mistake', (written, name, message) => {
  expect(parse(written)).toMatchObject({ mistakes: [{ path: [name], message }] });
});

test('a Secret is masked however it is wrapped', () => {
  const hidden = '********';
  expect(masked(Channel, { type: 'email', password: 'abc' })).toEqual({ type: 'email', port: 25, password: hidden });
  expect(masked(Channel, { type: 'webhook', url: 'u', headers: { a: 'b' } })).toEqual({
    type: 'webhook',
    url: hidden,
    headers: { a: hidden },
  });
  expect(masked(z.string(), 'http://u:p@host/')).toBe(`http://${hidden}@host/`);
});

test('durations and sizes', () => {
  const read = (schema, texts) => texts.map((text) => schema.safeParse(text).data ?? null);
  expect(read(Duration, ['30s', '2 min', '1.5h', '7d', 0, '30', '-1s'])).toEqual([
    30e3,
    120e3,
    5400e3,
    604800e3,
    0,
    null,
    null,
  ]);
  expect(read(Size, ['2GB', '512 MB', '1.5kib', 100, '1,5GB', 'GB'])).toEqual([
    2 ** 31,
    2 ** 29,
    1536,
    100,
    null,
    null,
  ]);
});
