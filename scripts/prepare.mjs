// npm runs this after `npm ci`, before `npm pack`, and in its clone of a git URL.
import { execSync } from 'node:child_process';
import { lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ensureBuild, root } from './checkout.mjs';

/**
 * `npm install -g git+...` prepares its clone with a second, equally global install. That links the destination to
 * the clone, so the package would be unpacked into a folder that npm then deletes.
 */
function unlinkDestinationFromClone() {
  const destination = join(execSync('npm root -g', { encoding: 'utf8' }).trim(), 'cachescope');
  if (!lstatSync(destination, { throwIfNoEntry: false })?.isSymbolicLink()) return;
  if (realpathSync(destination) !== realpathSync(root)) return;
  unlinkSync(destination);
  mkdirSync(destination);
}

ensureBuild();
if (process.env._PACOTE_NO_PREPARE_ && process.env.npm_config_global === 'true') unlinkDestinationFromClone();
