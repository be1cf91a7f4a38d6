import { expect } from '@playwright/test';
import type { Product } from './product';

/** For a cheap `expect.poll`, whose pauses would otherwise grow to a second. */
export const PROMPTLY = { intervals: [20, 50, 100, 250] };

/** The HTTP API as a script uses it. Paths are under /api/v1. */
export function apiOf(product: Pick<Product, 'url'>, headers: Record<string, string> = {}) {
  const send = async (method: string, path: string, body?: unknown) => {
    const response = await fetch(`${product.url}/api/v1${path}`, {
      method,
      headers: { 'content-type': 'application/json', ...headers },
      body: body === undefined ? undefined : JSON.stringify(body),
    });
    return { status: response.status, body: await response.json() };
  };
  const get = async (path: string) => {
    const { status, body } = await send('GET', path);
    expect(status, `GET ${path}: ${JSON.stringify(body)}`).toBe(200);
    return body;
  };
  const ended = async (job: string) => {
    const state = async () => (await get(`/jobs/${job}`)).state;
    await expect.poll(state, PROMPTLY).not.toBe('running');
    return get(`/jobs/${job}`);
  };
  return {
    send,
    get,
    ended,
    /** Starts a job and gives it once it has ended. */
    job: async (path: string, request: object = {}) => {
      const { status, body } = await send('POST', path, request);
      expect(status, `POST ${path}: ${JSON.stringify(body)}`).toBe(202);
      return ended(body.id);
    },
    /** Gives the cluster once its totals cover `nodes` nodes (default: all). */
    polled: async (id: string, nodes?: number) => {
      let cluster;
      await expect
        .poll(async () => {
          cluster = await get(`/clusters/${id}`);
          return cluster.coverage.counted === (nodes ?? cluster.coverage.nodes);
        }, PROMPTLY)
        .toBe(true);
      return cluster;
    },
  };
}
