// See README.md in this folder.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { type TestRedis, withRedisClient } from '@/e2e/support/caches';
import { FIXTURES_PATH, type Written } from '@/lib/keyspace/frameworks/testing/applications';
import { type LocalServer, startMemcached, startRedis } from '@/lib/servers/local-server';
import { libraryFolders, unpackPackages } from '@/lib/servers/unpacked-packages.mjs';
import { type Writer, writers } from './writers';

const DEBIAN = [
  'php-cli php-mbstring php-redis php-memcached php-laravel-framework php-symfony-cache wordpress',
  'python3 python3-django python3-django-redis python3-pymemcache python3-celery python3-rq',
  'ruby ruby-activesupport ruby-dalli ruby-sidekiq',
].flatMap((line) => line.split(' '));
const NPM = ['bullmq@5', 'express@4', 'express-session@1', 'connect-redis@7', 'ioredis@5'];
const PHP_EXTENSIONS = ['ctype', 'mbstring', 'igbinary', 'msgpack', 'redis', 'memcached'];

const [kept] = process.argv.slice(2);
const scratch = kept ? resolve(kept) : mkdtempSync(join(tmpdir(), 'cachescope-applications-'));
const [root, node] = [join(scratch, 'root'), join(scratch, 'node')];

function unpack(): void {
  if (!existsSync(join(root, 'usr'))) {
    mkdirSync(root, { recursive: true });
    unpackPackages(DEBIAN, root, join(scratch, 'apt'));
    // PHP's packages find each other by relative paths, so those that the system has must lie beside the rest.
    if (existsSync('/usr/share/php')) execFileSync('cp', ['-rn', '/usr/share/php', join(root, 'usr/share')]);
  }
  if (existsSync(join(node, 'node_modules'))) return;
  execFileSync('npm', ['install', '--prefix', node, '--ignore-scripts', '--no-audit', ...NPM], { stdio: 'inherit' });
}

/** What the system already has is not unpacked. */
const found = (path: string) => (existsSync(join(root, path)) ? join(root, path) : path);
const searchPath = (...folders: string[]) => folders.flatMap((folder) => [join(root, folder), folder]).join(':');

function run({ script, framework, engine, options }: Writer, port: number): void {
  const extensions = PHP_EXTENSIONS.map((name) => `-dextension=${found(`/usr/lib/php/20220829/${name}.so`)}`);
  const [program = '', ...flags] = {
    'write.php': [
      found('/usr/bin/php8.2'),
      '-n',
      `-dinclude_path=${searchPath('/usr/share/php', '/usr/share')}`,
      ...extensions,
    ],
    'write.py': [found('/usr/bin/python3')],
    'write.rb': [found('/usr/bin/ruby3.1')],
    'write.cjs': [process.execPath],
  }[script];
  const libraries = libraryFolders(root);
  const rubyFolders = ['/usr/lib/ruby/vendor_ruby', '/usr/lib/ruby/3.1.0'];
  const env = {
    ...process.env,
    LD_LIBRARY_PATH: libraries.join(':'),
    PYTHONPATH: searchPath('/usr/lib/python3/dist-packages'),
    RUBYLIB: [searchPath(...rubyFolders), ...libraries.map((folder) => join(folder, 'ruby/3.1.0'))].join(':'),
    GEM_PATH: searchPath(
      '/usr/share/rubygems-integration/all',
      '/usr/share/rubygems-integration/3.1.0',
      '/usr/lib/ruby/gems/3.1.0',
    ),
    NODE_PATH: join(node, 'node_modules'),
  };
  const args = [...flags, join(__dirname, script), String(port), framework, engine, ...options];
  execFileSync(program, args, { env, stdio: 'inherit', timeout: 60_000 });
}

type Stored = Pick<Written, 'key' | 'type' | 'ttlSec' | 'flags' | 'base64'>;

async function takeFromRedis({ client }: TestRedis): Promise<Stored[]> {
  const stored: Stored[] = [];
  for (const key of await client.keys('*')) {
    const type = await client.type(key);
    const value = await (type === 'string' ? client.getBuffer(key) : client.dumpBuffer(key));
    if (value) stored.push({ key, type, ttlSec: await client.ttl(key), flags: null, base64: value.toString('base64') });
  }
  await client.flushall();
  return stored;
}

async function ask({ host, port }: LocalServer, request: string, end: string): Promise<Buffer> {
  const socket = connect(port, host).setTimeout(5000, () => socket.destroy());
  socket.write(`${request}\r\n`);
  let reply = Buffer.alloc(0);
  for await (const chunk of socket) {
    reply = Buffer.concat([reply, chunk]);
    if (reply.toString('latin1').endsWith(end)) break;
  }
  return reply;
}

async function takeFromMemcached(server: LocalServer): Promise<Stored[]> {
  const stored: Stored[] = [];
  for (const [, encoded = ''] of (await ask(server, 'lru_crawler metadump hash', 'END\r\n'))
    .toString()
    .matchAll(/^key=(\S+)/gm)) {
    const key = decodeURIComponent(encoded);
    const reply = await ask(server, `mg ${key} v f t\r\nmn`, 'MN\r\n');
    const [head, size, flags, ttl] = /^VA (\d+) f(\d+) t(-?\d+)\r\n/.exec(reply.toString('latin1')) ?? [];
    if (!head) continue;
    const base64 = reply.toString('base64', head.length, head.length + Number(size));
    stored.push({ key, type: 'string', ttlSec: Number(ttl), flags: Number(flags), base64 });
  }
  await server.restart();
  return stored;
}

async function main(): Promise<void> {
  unpack();
  const memcached = await startMemcached();
  const redis = withRedisClient(await startRedis());
  try {
    const lines: Written[] = [];
    for (const writer of writers) {
      const { framework, engine, imitated, options } = writer;
      const application = [framework, ...options].filter(Boolean).join(' ');
      run(writer, { memcached, redis }[engine].port);
      const stored = await (engine === 'redis' ? takeFromRedis(redis) : takeFromMemcached(memcached));
      if (stored.length === 0) throw new Error(`${application} wrote nothing to ${engine}.`);
      console.log(`${application} on ${engine}: ${stored.length} keys`);
      stored.sort((a, b) => (a.key < b.key ? -1 : 1));
      lines.push(...stored.map((each) => ({ application, framework, engine, imitated, ...each })));
    }
    writeFileSync(FIXTURES_PATH, lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
  } finally {
    await Promise.all([memcached.stop(), redis.stop()]);
    if (!kept) rmSync(scratch, { recursive: true, force: true });
  }
}

void main();
