/** Replaced after the build: see lib/http/base-placeholder.mjs. */
const basePath = '/__BASE__';

/** @type {import('next').NextConfig} */
module.exports = {
  output: 'standalone',
  basePath,
  env: { BASE_PATH: basePath },
  outputFileTracingRoot: __dirname,
  outputFileTracingExcludes: { '*': ['node_modules/@img/**', 'node_modules/sharp/**'] },
  turbopack: { root: __dirname },
  images: { unoptimized: true },
  poweredByHeader: false,
  // `npm test` runs tsc itself; a user's first start need not wait for it.
  typescript: { ignoreBuildErrors: true },
};
