const { PHASE_DEVELOPMENT_SERVER } = require('next/constants');

/** Replaced after the build: see lib/http/server/base-placeholder.mjs. */
const placeholder = '/__BASE__';

/** @type {(basePath: string) => import('next').NextConfig} */
const configUnder = (basePath) => ({
  output: 'standalone',
  basePath,
  env: { BASE_PATH: basePath },
  outputFileTracingRoot: __dirname,
  outputFileTracingExcludes: { '*': ['node_modules/@img/**', 'node_modules/sharp/**'] },
  turbopack: { root: __dirname },
  images: { unoptimized: true },
  poweredByHeader: false,
  experimental: {
    // Or Next writes its cache of the icon to the install folder, which may be read-only.
    isrFlushToDisk: false,
    // Most routes are never called, and loading them all takes a quarter of the start.
    preloadEntriesOnStart: false,
  },
  // `npm test` runs tsc itself; a user's first start need not wait for it.
  typescript: { ignoreBuildErrors: true },
});

/** @param {string} phase */
module.exports = (phase) => configUnder(phase === PHASE_DEVELOPMENT_SERVER ? '' : placeholder);
