import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { z } from 'zod';
import { Fault } from '@/lib/model/fault';

const codeOf = (error: unknown) => (error as NodeJS.ErrnoException).code ?? 'unknown error';

/**
 * A JSON file in the data folder that only its owner can read, for what is set in the browser and may hold secrets.
 * A file that cannot be understood is never overwritten.
 */
export class PrivateFile<Content extends object> {
  content: Content;
  /** Why the file could not be read. `content` is then `empty`. */
  problem: string | null = null;

  constructor(
    private readonly path: string,
    private readonly version: number,
    schema: z.ZodType<Content>,
    empty: Content,
  ) {
    this.content = empty;
    try {
      const json: unknown = JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, ''));
      if (z.object({ version: z.number() }).parse(json).version <= version) this.content = schema.parse(json);
      else this.problem = `${path} was written by a newer Cachescope. Upgrade, or choose another --data-dir.`;
    } catch (error) {
      // A parser's message quotes the file, which may hold a password.
      const cause = error instanceof SyntaxError || error instanceof z.ZodError ? 'it is damaged' : codeOf(error);
      if (cause !== 'ENOENT') this.problem = `${path} cannot be read (${cause}). Mend or remove it, then restart.`;
    }
  }

  /** Replaces the file in one step, so that a crash or a full disk leaves the old one whole. */
  write(content: Content): void {
    if (this.problem) throw new Fault('storage', this.problem);
    const next = `${this.path}.next`;
    try {
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
      rmSync(next, { force: true });
      const text = `${JSON.stringify({ version: this.version, ...content }, null, 2)}\n`;
      writeFileSync(next, text, { mode: 0o600, flag: 'wx', flush: true });
      renameSync(next, this.path);
    } catch (error) {
      throw new Fault('storage', `${this.path} cannot be written (${codeOf(error)}), so nothing was saved.`);
    }
    this.content = content;
  }
}
