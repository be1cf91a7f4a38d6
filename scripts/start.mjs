// `npm start -- ARGS`: installs and builds what is missing or stale, then becomes the command.
import { createRequire } from 'node:module';
import { ensureBuild } from './checkout.mjs';

ensureBuild();

// npm moves to the package's folder; relative paths mean the folder where the user typed them.
if (process.env.npm_lifecycle_event === 'start' && process.env.INIT_CWD) process.chdir(process.env.INIT_CWD);

// In this process, so that signals and the exit status need no forwarding.
createRequire(import.meta.url)('../bin/cachescope.js');
