#!/usr/bin/env node
// First of all: loading takes a while, and a request to reload must not end a dashboard that is starting.
process.on('SIGHUP', () => {});

const { existsSync } = require('node:fs');
const { join } = require('node:path');

const cli = join(__dirname, '..', 'dist', 'cli.js');

if (existsSync(cli)) {
  require(cli);
} else {
  console.error('Cachescope is not built yet. Run "npm start" to build and run it, or "npm ci && npm run build".');
  process.exitCode = 1;
}
