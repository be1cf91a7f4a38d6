// `npm run dev`: installs what is missing, then runs the demo from its sources.
import { createRequire } from 'node:module';
import { ensureDependencies } from './checkout.mjs';

ensureDependencies();

// In this process, so that signals and the exit status need no forwarding.
const require = createRequire(import.meta.url);
require('tsx/cjs');
require('./dev-server.ts');
