// biome-ignore-all lint/suspicious/noTemplateCurlyInString: the settings file refers to variables this way.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { isFault } from '@/lib/model/fault';
import { ClusterSettings } from './cluster-settings';
import { loadSettings, loadShownSettings } from './load-settings';

const dir = mkdtempSync(join(tmpdir(), 'cachescope-settings-'));
afterAll(() => rmSync(dir, { recursive: true }));
const config = join(dir, 'c.yaml');
const PEM = '-----BEGIN THING-----\nhunter2\n-----END THING-----';
writeFileSync(join(dir, 'a.pem'), PEM);
writeFileSync(join(dir, 'secret'), '\uFEFF hunter2\r\n');

function load(text, env = {}, flags = {}) {
  writeFileSync(config, text);
  return loadSettings({ config, ...flags }, env);
}
function refusal(text, env = {}, flags = {}) {
  try {
    load(text, env, flags);
  } catch (error) {
    if (isFault(error, 'bad-settings')) return error.message.replaceAll(`${dir}/`, '');
    throw error;
  }
  return 'accepted';
}
const cluster = (...lines) =>
  ['clusters:', '  - id: web', '    engine: redis', '    servers: a', ...lines.map((line) => `    ${line}`)].join('\n');

describe('as people write them', () => {
  const text = `${cluster('password: pässword')}\n`;
  const utf16 = (written) => Buffer.from(written, 'utf16le');
  test.each([
    ['a BOM', `\uFEFF${text}`],
    ['CRLF', text.replaceAll('\n', '\r\n')],
    ['CR', text.replaceAll('\n', '\r')],
    ['UTF-16 LE', utf16(text)],
    ['UTF-16 BE', utf16(text).swap16()],
    ['UTF-16 LE and a BOM', utf16(`\uFEFF${text}`)],
    ['UTF-16 BE and a BOM', utf16(`\uFEFF${text}`).swap16()],
    [
      'JSON and tabs',
      JSON.stringify({ clusters: [{ id: 'web', engine: 'REDIS', servers: ['a'], password: 'pässword' }] }, null, '\t'),
    ],
    ['empty sections', `listen:\nalerts:\n  rules:\n${text}    tls:\n`],
  ])('with %s', (_, bytes) => {
    expect(load(bytes).clusters).toEqual([
      {
        id: 'web',
        engine: 'redis',
        servers: [{ host: 'a', port: 6379 }],
        password: 'pässword',
        readOnly: false,
        timeout: 3000,
      },
    ]);
  });

  test('an empty file gives the defaults', () => expect(load('# nothing\n').listen.port).toBe(4211));

  test('quotes around a port or a boolean do not matter', () => {
    expect(load('listen: { port: "80" }\nreadOnly: "True"\npoll: 2m')).toMatchObject({
      listen: { port: 80 },
      readOnly: true,
      poll: 120_000,
    });
  });

  test.each(['007', '1e3', '0x1F', '1.50', '12345678901234567890', 'True'])('%s stays as written', (word) => {
    expect(load(cluster(`password: ${word}`).replace('web', word)).clusters[0]).toMatchObject({
      id: word,
      password: word,
    });
  });

  test("PHP's session.save_path", () => {
    const servers = 'tcp://a:1?weight=2&auth=p%26w&database=3, tcp://[::1]:2?weight=1,/run/r.sock,unix:///r:0,b:3:50,';
    expect(load(cluster().replace('servers: a', `servers: "${servers}"`)).clusters[0]).toMatchObject({
      servers: [
        { host: 'a', port: 1 },
        { host: '::1', port: 2 },
        { path: '/run/r.sock' },
        { path: '/r' },
        { host: 'b', port: 3 },
      ],
      password: 'p&w',
      db: 3,
    });
    expect(load(cluster().replace('servers: a', 'servers: tls://a')).clusters[0].tls).toEqual({ insecure: false });
  });
});

describe('variables and files', () => {
  test('variables are expanded once, and can be escaped', () => {
    const settings = load(`${cluster('password: ${A}-$${A}-${B:-x}-$y')}\nlisten:\n  port: \${P}`, {
      A: '${P} #',
      P: '81',
    });
    expect([settings.clusters[0].password, settings.listen.port]).toEqual(['${P} #-${A}-x-$y', 81]);
  });

  test('paths start at the settings file', () => {
    const settings = load(
      `${cluster('passwordFile: secret', 'tls: { ca: a.pem, cert: a.pem, keyFile: a.pem }')}\ndataDir: d`,
    );
    expect(settings.clusters[0]).toMatchObject({ password: ' hunter2', tls: { ca: PEM, cert: PEM, key: PEM } });
    expect(settings.dataDir).toBe(join(dir, 'd'));
  });

  test('the schema alone reads neither', () => {
    const input = { id: 'a', engine: 'redis', servers: ['a'], password: '${PATH}', tls: { ca: join(dir, 'a.pem') } };
    expect(ClusterSettings.parse(input)).toMatchObject({ password: input.password, tls: input.tls });
    expect(ClusterSettings.safeParse({ ...input, passwordFile: config }).success).toBe(false);
  });

  test('what is shown has no secret', () => {
    load(
      cluster('tls: { cert: a.pem, key: a.pem }', 'sentinel: { master: m, passwordFile: secret }').replace(
        'servers: a',
        'servers: a?auth=hunter2',
      ),
    );
    const { shown } = loadShownSettings({ config }, {});
    expect(shown).toMatchObject({
      poll: '2s',
      clusters: [{ servers: ['a:6379'], password: '********', timeout: '3s' }],
    });
    expect(JSON.stringify(shown)).not.toContain('hunter2');
  });
});

describe('mistakes', () => {
  test.each([
    [cluster('pasword: x'), 'c.yaml:5: clusters[0].pasword: Unknown setting. Did you mean "password"?'],
    [
      cluster('tls:', '  insecur: true'),
      'c.yaml:6: clusters[0].tls.insecur: Unknown setting. Did you mean "insecure"?',
    ],
    [cluster().replace('servers', 'server'), 'c.yaml:4: clusters[0].server: Unknown setting. Did you mean "servers"?'],
    [
      cluster().replace('redis', 'reddis'),
      'c.yaml:3: clusters[0].engine: Must be one of memcached, redis. Did you mean "redis"?',
    ],
    [cluster('tls:', '  insecure: maybe'), 'c.yaml:6: clusters[0].tls.insecure: Must be true or false'],
    [cluster('password: ${NOPE}'), 'c.yaml:5: clusters[0].password: The environment variable NOPE is not set'],
    [
      cluster('password: a', 'passwordFile: secret'),
      'c.yaml:6: clusters[0].passwordFile: Give password or passwordFile, not both',
    ],
    ['\nlisten:\n  port: 70000', 'c.yaml:3: listen.port: Must be at most 65535'],
    ['```yaml\npoll: 2s\n```', 'c.yaml:1: Not valid YAML or JSON. Remove the ``` lines around the settings'],
    ['// mine\n{"poll": "2s"}', 'c.yaml:1: Not valid YAML or JSON. Start a comment with #'],
    [
      'dataDir:\u00A0d\npoll: 2s',
      'c.yaml:1: Not valid YAML or JSON. This line has a no-break space. Replace it with a plain one',
    ],
    [
      cluster('username: "a\\nb"'),
      'c.yaml:5: clusters[0].username: A user name cannot hold a line break or a control character',
    ],
    ['poll: 2', 'c.yaml:1: poll: Write a duration with a unit: 500ms, 30s, 2m, 1h or 7d'],
    [Buffer.from(cluster('password: ä'), 'latin1'), 'c.yaml:5: This line is not UTF-8. Save the file as UTF-8'],
  ])('%#: gets its line and its cause, once', (text, message) => expect(refusal(text)).toBe(message));

  test.each([
    'password: *hunter2',
    'password: !hunter2',
    'password: &hunter2',
    'password: "hunter2',
    'password: |hunter2',
    'password: "\\hunter2"',
    'password: a: hunter2',
    'password: {hunter2}',
    'password:hunter2',
    'password: “hunter2”',
    'password: ${hunter2',
    'passwordFile: hunter2',
    'tls: { cert: a.pem, key: hunter2 }',
    'sentinel: { master: m, password:hunter2 }',
    'sentinel: { master: m, password: a,hunter2 }',
  ])('%s is refused without quoting it', (line) => {
    const message = refusal(cluster(line));
    expect(message).toMatch(/^c\.yaml:5: /);
    expect(message).not.toContain('unter2');
  });

  test('any damage to a file gives settings or a placed error', () => {
    const text = cluster('password: x', 'tls: { ca: a.pem }');
    const damage = fc.tuple(fc.nat(text.length), fc.nat(5), fc.string({ maxLength: 4 }));
    fc.assert(
      fc.property(damage, ([at, cut, put]) => {
        expect(refusal(text.slice(0, at) + put + text.slice(at + cut))).toMatch(/^(accepted$|c\.yaml:\d+: )/);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe('the census', () => {
  test.each([
    ['', {}],
    ['census: yes', {}],
    ['census: "Off"', false],
    ['census: { every: 5m }', { every: 300_000 }],
    ['census: { every: false }', false],
  ])('reads %j', (text, expected) => expect(load(text).census).toEqual(expected));

  test.each([
    ['census: { every: 500ms }', 'The shortest time between censuses is 1s'],
    ['census: { every: 5 }', 'Write a duration with a unit'],
    ['census: { evry: 5m }', 'Did you mean "every"?'],
    ['census: 5m', 'a section such as { every: 5m }'],
  ])('refuses %j', (text, message) => expect(refusal(text)).toContain(message));
});

describe('flags and variables', () => {
  test('flags beat variables, which beat the file', () => {
    const env = { CACHESCOPE_PORT: '2', CACHESCOPE_POLL: '2s', CACHESCOPE_READ_ONLY: 'false', CACHESCOPE_HOST: '' };
    expect(load('listen: { host: h, port: 1 }\npoll: 1s\nreadOnly: true', env, { port: '0' })).toMatchObject({
      listen: { host: 'h', port: 0 },
      poll: 2000,
      readOnly: false,
    });
  });

  test.each([
    [{}, { port: 'x' }, '--port: Must be a number'],
    [{ CACHESCOPE_READ_ONLY: 'ture' }, {}, 'CACHESCOPE_READ_ONLY: Must be true or false'],
    [
      { CACHESCOPE_URLS: 'redis://a,redis://b:0' },
      {},
      'CACHESCOPE_URLS: URL 2: servers[0]: The port of b must be from 1 to 65535',
    ],
  ])('%#: a bad one is named', (env, flags, message) => expect(refusal('', env, flags)).toBe(message));
});
