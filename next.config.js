/** Replaced after the build: see lib/http/server/base-placeholder.mjs. */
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
  // Or Next writes its cache of the icon to the install folder, which may be read-only.
  experimental: { isrFlushToDisk: false },
  // `npm test` runs tsc itself; a user's first start need not wait for it.
  typescript: { ignoreBuildErrors: true },
};
