// `npm start -- ARGS`: installs and builds what is missing or stale, then becomes the command.
import { createRequire } from 'node:module';
import { demoPrograms, ensurePrograms } from '../lib/servers/system-packages.mjs';
import { ensureBuild } from './checkout.mjs';

// Before the build, so that nobody waits a minute to hear that a server is missing.
const args = process.argv.slice(2);
if (args[0] === 'demo' && !args.some((arg) => arg === '--help' || arg === '-h')) {
  await ensurePrograms(demoPrograms).catch((error) => {
    console.error(error.message);
    process.exit(1);
  });
}

ensureBuild();

// npm moves to the package's folder; relative paths mean the folder where the user typed them.
if (process.env.npm_lifecycle_event === 'start' && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);

// In this process, so that signals and the exit status need no forwarding.
createRequire(import.meta.url)('../bin/cachescope.js');
