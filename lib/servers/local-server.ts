import { type ChildProcess, spawn } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { createSocket } from 'node:dgram';
import { type EventEmitter, once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { locate } from './system-packages.mjs';
import { pluginVariables } from './unpacked-packages.mjs';

/** A real server on a free loopback port, for the demo, the tests and the benchmarks. */
export interface LocalServer {
  host: string;
  port: number;
  /** A private folder, removed by `stop`. */
  dir: string;
  /** SIGSTOP freezes it, SIGCONT thaws it. */
  signal(signal: NodeJS.Signals): void;
  /** Ends the process and keeps its port and folder for `restart`. */
  kill(): Promise<void>;
  restart(): Promise<void>;
  stop(): Promise<void>;
}

export interface Launch {
  /** A path, or the usual name of one of `programs`, which is then run from wherever it is found. */
  command: string;
  args: string[];
  env?: Record<string, string>;
  /** Where it is ready once it accepts a connection; default: its port on 127.0.0.1. */
  readyAt?: { host: string; port: number } | { path: string };
}

const HOST = '127.0.0.1';
const PORTS = [12_000, 32_000] as const;
const PORT_ATTEMPTS = 100;
const REMOVE_ATTEMPTS = 5;
const START_ATTEMPTS = 3;
const START_TIMEOUT_MS = 30_000;

const running = new Set<ChildProcess>();
const folders = new Set<string>();

/** A child that Redis forked to save outlives it for a moment, and may add a file while the folder is emptied. */
function removeFolder(dir: string, attempts = REMOVE_ATTEMPTS): void {
  try {
    rmSync(dir, { recursive: true, force: true });
  } catch (error) {
    if (attempts <= 1 || (error as NodeJS.ErrnoException).code !== 'ENOTEMPTY') throw error;
    removeFolder(dir, attempts - 1);
  }
  folders.delete(dir);
}

process.once('exit', () => {
  for (const child of running) child.kill('SIGKILL');
  for (const dir of folders) removeFolder(dir);
});

/** Whether `listener` could take its address. */
const binds = (listener: EventEmitter): Promise<boolean> =>
  once(listener, 'listening').then(
    () => true,
    () => false,
  );

/**
 * A port that stays free until its server binds it, and while that is down. It lies below those that the system hands
 * out by itself, and this process holds its UDP twin so that other callers pass it over.
 */
export async function freePort(): Promise<number> {
  for (let attempt = 0; attempt < PORT_ATTEMPTS; attempt++) {
    const port = randomInt(...PORTS);
    const reservation = createSocket('udp4').unref();
    const probe = createServer();
    const isFree = (await binds(reservation.bind(port, HOST))) && (await binds(probe.listen(port, HOST)));
    await new Promise((resolve) => probe.close(resolve));
    if (isFree) return port;
    reservation.close();
  }
  throw new Error(`Found no free port on ${HOST} from ${PORTS.join(' to ')}.`);
}

function accepts(at: NonNullable<Launch['readyAt']>): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(at, () => {
      socket.destroy();
      resolve(true);
    }).on('error', () => resolve(false));
  });
}

async function end(child: ChildProcess): Promise<void> {
  if (!running.has(child)) return;
  child.kill('SIGKILL');
  await once(child, 'exit');
}

async function launch({ command, args, env, readyAt }: Launch, port: number, dir: string): Promise<ChildProcess> {
  const child = spawn(locate(command), args, {
    cwd: dir,
    env: { ...process.env, ...pluginVariables(), ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let output = '';
  const keep = (text: Buffer | string) => {
    output = `${output}${text}`.slice(-2000);
  };
  child.stdout.on('data', keep);
  child.stderr.on('data', keep);
  running.add(child);
  child.once('exit', () => running.delete(child));
  child.once('error', (error) => {
    running.delete(child);
    keep(error.message);
  });

  const deadline = Date.now() + START_TIMEOUT_MS;
  while (running.has(child) && Date.now() < deadline) {
    if ((await accepts(readyAt ?? { host: HOST, port })) && running.has(child)) return child;
    await sleep(15);
  }
  await end(child);
  throw new Error(`${command} did not start: ${output.trim()}`);
}

export async function startServer(describe: (at: { port: number; dir: string }) => Launch): Promise<LocalServer> {
  const dir = mkdtempSync(join(tmpdir(), 'cachescope-'));
  folders.add(dir);
  const removeDir = () => removeFolder(dir);
  // Another program can take a free port before the server binds it.
  for (let attempt = 1; ; attempt++) {
    const port = await freePort();
    try {
      const recipe = describe({ port, dir });
      let child = await launch(recipe, port, dir);
      return {
        host: HOST,
        port,
        dir,
        signal: (signal) => child.kill(signal),
        kill: () => end(child),
        restart: async () => {
          await end(child);
          child = await launch(recipe, port, dir);
        },
        stop: () => end(child).then(removeDir),
      };
    } catch (error) {
      if (attempt < START_ATTEMPTS) continue;
      removeDir();
      throw error;
    }
  }
}

/** memcached refuses to run as root unless told to. */
export const memcachedUserArgs = process.getuid?.() === 0 ? ['-u', 'root'] : [];

export const startMemcached = (args: string[] = [], env?: Launch['env']): Promise<LocalServer> =>
  startServer(({ port }) => ({
    command: 'memcached',
    args: ['-l', HOST, '-p', String(port), '-U', '0', ...memcachedUserArgs, ...args],
    env,
  }));

export const startRedis = (args: string[] = []): Promise<LocalServer> =>
  startServer(({ port }) => ({
    command: 'redis-server',
    args: ['--bind', HOST, '--port', String(port), '--save', '', '--appendonly', 'no', ...args],
  }));
