import { test as base, expect } from '@playwright/test';
import { startMemcached, startRedis } from '@/lib/servers/local-server';
import { type TestMemcached, type TestRedis, withMemcachedClient, withRedisClient } from './caches';
import { launchProduct, type Product, type ProductOptions } from './product';

export interface Fixtures {
  startMemcached(args?: string[]): Promise<TestMemcached>;
  startRedis(args?: string[]): Promise<TestRedis>;
  startProduct(options?: ProductOptions): Promise<Product>;
  /** Lets through the console errors that a test provokes, such as Chromium's line for a 403 reply. */
  allowConsoleError(pattern: RegExp): void;
  /** What to undo after the test, in reverse order. */
  cleanUps: (() => Promise<void>)[];
  /** The origins of the products that the test started: all that the browser may ask. */
  origins: Set<string>;
  allowedErrors: RegExp[];
}

export const test = base.extend<Fixtures>({
  // biome-ignore-start lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  origins: ({}, use) => use(new Set()),
  allowedErrors: ({}, use) => use([]),
  cleanUps: async ({}, use) => {
    const cleanUps: Fixtures['cleanUps'] = [];
    await use(cleanUps);
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  },
  // biome-ignore-end lint/correctness/noEmptyPattern: see above.

  allowConsoleError: ({ allowedErrors }, use) => use((pattern) => allowedErrors.push(pattern)),

  // It depends on `cleanUps` so that pages close first: an open page would log the product's stop as an error.
  context: async ({ context, origins, allowedErrors, cleanUps: _ }, use) => {
    const errors: string[] = [];
    const foreignRequests: string[] = [];
    context.on('console', (message) => {
      if (message.type() === 'error') errors.push(`${message.text()} (${message.location().url})`);
    });
    context.on('weberror', (failure) => errors.push(String(failure.error())));
    context.on('request', (request) => {
      const { protocol, origin } = new URL(request.url());
      if (protocol.startsWith('http') && !origins.has(origin)) foreignRequests.push(request.url());
    });
    await use(context);
    const unexpected = errors.filter((error) => !allowedErrors.some((pattern) => pattern.test(error)));
    expect.soft(unexpected, 'errors in the browser console').toEqual([]);
    expect.soft(foreignRequests, 'requests to another origin').toEqual([]);
  },

  startMemcached: ({ cleanUps }, use) =>
    use(async (args) => {
      const server = withMemcachedClient(await startMemcached(args));
      cleanUps.push(server.stop);
      return server;
    }),

  startRedis: ({ cleanUps }, use) =>
    use(async (args) => {
      const server = withRedisClient(await startRedis(args));
      cleanUps.push(server.stop);
      return server;
    }),

  startProduct: ({ cleanUps, origins }, use, testInfo) =>
    use(async (options = {}) => {
      const product = await launchProduct(options, (cleanUp) =>
        cleanUps.push(async () => {
          const output = await cleanUp();
          if (testInfo.status !== testInfo.expectedStatus) await testInfo.attach('Cachescope output', { body: output });
        }),
      );
      origins.add(new URL(product.url).origin);
      return product;
    }),
});

export { expect };
