import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface ProductOptions {
  /** The contents of the settings file. */
  settings?: object;
  /** A subcommand, URLs and flags. */
  args?: string[];
  env?: Record<string, string | undefined>;
  /** An installed command, in place of the checkout's. */
  command?: string;
  /** Default: a free one. */
  port?: number;
}

export interface Exit {
  code: number | null;
  signal: NodeJS.Signals | null;
}

export interface Product {
  /** With no trailing slash. `restart` keeps it. */
  url: string;
  dataDir: string;
  /** Standard output and error so far, over all restarts. */
  output(): string;
  /** Signals the command alone, not the servers it started. */
  signal(signal: NodeJS.Signals): void;
  pid(): number | undefined;
  exited(): Promise<Exit>;
  /** Ends it with SIGTERM and waits. Its data stays, for `restart`. */
  stop(): Promise<Exit>;
  restart(): Promise<void>;
}

const COMMAND = join(__dirname, '../../bin/cachescope.js');
const READY = /Cachescope is running at (https?:\/\/\S+?)\/?\s/;
const STOP_TIMEOUT_MS = 15_000;

function spawnCommand(args: string[], cwd: string, { env, command }: ProductOptions, record: (text: string) => void) {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith('CACHESCOPE_'));
  // In a process group of its own, so that whatever a failed test leaves can be ended with it.
  const child = spawn(command ?? process.execPath, command ? args : [COMMAND, ...args], {
    cwd,
    env: { ...Object.fromEntries(inherited), ...env } as NodeJS.ProcessEnv,
    stdio: ['ignore', 'pipe', 'pipe'],
    detached: true,
  });
  child.stdout.setEncoding('utf8').on('data', record);
  child.stderr.setEncoding('utf8').on('data', record);
  const exited: Promise<Exit> = once(child, 'close').then(([code, signal]) => ({ code, signal }));
  const address = new Promise<string | null>((resolve) => {
    let stdout = '';
    child.stdout.on('data', (text) => {
      stdout += text;
      const url = READY.exec(stdout)?.[1];
      if (url) resolve(url);
    });
    exited.then(() => resolve(null));
  });
  const killGroup = () => {
    try {
      if (child.pid) process.kill(-child.pid, 'SIGKILL');
    } catch {
      // Nothing was left.
    }
  };
  process.once('exit', killGroup);
  const stop = async () => {
    child.kill('SIGTERM');
    const timer = setTimeout(killGroup, STOP_TIMEOUT_MS);
    const exit = await exited;
    clearTimeout(timer);
    if (process.listeners('exit').includes(killGroup)) killGroup();
    process.off('exit', killGroup);
    return exit;
  };
  return { child, address, exited, stop };
}

/** Runs the built command on a free port. `defer` gets its clean-up, which gives the output, even if the start fails. */
export async function launchProduct(
  { settings = {}, args = [], ...how }: ProductOptions,
  defer: (cleanUp: () => Promise<string>) => void,
): Promise<Product> {
  const dir = mkdtempSync(join(tmpdir(), 'cachescope-e2e-'));
  const dataDir = join(dir, 'data');
  const config = join(dir, 'cachescope.yaml');
  writeFileSync(config, JSON.stringify(settings, null, 2));

  let output = '';
  const start = (port: string) =>
    spawnCommand([...args, '--port', port, '--data-dir', dataDir, '--config', config], dir, how, (text) => {
      output += text;
    });
  let run = start(String(how.port ?? 0));
  const ready = async () => {
    const url = await run.address;
    if (!url) throw new Error(`Cachescope ended with status ${(await run.exited).code}:\n${output}`);
    return url;
  };
  defer(async () => {
    await run.stop();
    rmSync(dir, { recursive: true, force: true });
    return output;
  });

  const url = await ready();
  return {
    url,
    dataDir,
    output: () => output,
    signal: (signal) => run.child.kill(signal),
    pid: () => run.child.pid,
    exited: () => run.exited,
    stop: () => run.stop(),
    restart: async () => {
      await run.stop();
      run = start(new URL(url).port);
      await ready();
    },
  };
}
