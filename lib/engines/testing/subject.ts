import { test as base, expect, type TestAPI } from 'vitest';
import type { CacheNode, FactName, ListedKey, ListRequest } from '@/lib/engines/cache-node';
import type { SlicedKey, SliceRequest } from '@/lib/engines/slice-source';
import type { Capabilities } from '@/lib/model/cluster';
import type { LocalServer } from '@/lib/servers/local-server';

/** Plays the application. It shares no connection with the node, and sends nothing unless it is called. */
interface IndependentClient {
  put(key: Buffer, value: Buffer, ttlSec?: number): Promise<void>;
  /** Counts as exactly one operation, and one hit or miss. */
  get(key: Buffer): Promise<Buffer | null>;
  /** May lag behind a flush. */
  count(): Promise<number>;
  /** Makes a key look idle for this long, where the server has a command for that. */
  age?(key: Buffer, idleSec: number): Promise<unknown>;
  /** Whether the protocol can carry this key; default: any. */
  canStore?(key: Buffer): boolean;
}

/** A fresh, empty server, and a node for it that has not been used yet. */
interface Subject {
  node: CacheNode;
  client: IndependentClient;
  /** Needed for the tests of freezes and restarts, after which `client` is not used again. */
  server: Pick<LocalServer, 'signal' | 'kill' | 'restart'>;
  /** Closes the client and stops the server. The suite closes the node. */
  stop(): Promise<void>;
}

/** `timeoutMs` is for the node's `Access`. */
export type Start = (access: { timeoutMs: number }) => Promise<Subject>;

export type ContractTest = TestAPI<{ subject: Subject; timeoutMs: number }>;

export const contractTest = (start: Start, timeoutMs: number): ContractTest =>
  base.extend({
    timeoutMs,
    subject: async ({ timeoutMs }, use) => {
      const subject = await start({ timeoutMs });
      await use(subject);
      subject.node.close();
      await subject.stop();
    },
  });

export const ALL_FACTS: FactName[] = ['bytes', 'type', 'ttl', 'idle'];
export const bytes = (text: string) => Buffer.from(text, 'latin1');

/** Connects, so that the capabilities are probed. A node without statistics is still up. */
export async function probed(node: CacheNode): Promise<Capabilities> {
  await node.describeKeys([bytes('probe')], { facts: [] });
  return node.capabilities();
}

/** Whether the node has the capability. When it has not, `call` must be refused with the capability's reason. */
export async function offers(node: CacheNode, name: keyof Capabilities, call: () => Promise<unknown>) {
  const { available, reason } = (await probed(node))[name];
  if (available) return true;
  expect(reason).toMatch(/\S/);
  await expect(call()).rejects.toMatchObject({
    name: 'Fault',
    code: expect.stringMatching(/^(unsupported|denied)$/),
    message: expect.stringContaining(reason),
  });
  return false;
}

/** The listed keys, by their bytes as Latin-1 text. */
export async function listed(node: CacheNode, request: Partial<ListRequest> = {}) {
  const found = new Map<string, ListedKey>();
  await node.listKeys({ signal: new AbortController().signal, ...request }, (key) => {
    found.set(key.source.toString('latin1', key.start, key.end), { ...key });
  });
  return found;
}

/** A slice, with its keys by their bytes as Latin-1 text. */
export async function sliced(node: CacheNode, keys: number, request: Partial<SliceRequest> = {}) {
  const found = new Map<string, SlicedKey>();
  let visits = 0;
  const slice = await node.readSlice({ keys, signal: new AbortController().signal, ...request }, (key) => {
    visits++;
    found.set(key.source.toString('latin1', key.start, key.end), { ...key });
  });
  expect(visits).toBe(found.size);
  expect([...found.values()].filter(({ place }) => place !== place >>> 0 || !slice.covers(place))).toEqual([]);
  return { ...slice, found, names: [...found.keys()].sort(), estimate: found.size / slice.share };
}

export async function fill(client: IndependentClient, count: number): Promise<Buffer[]> {
  const keys = Array.from({ length: count }, (_, at) => bytes(`item:${at}`));
  for (const key of keys) await client.put(key, bytes('value'));
  return keys;
}
