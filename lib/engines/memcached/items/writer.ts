import type { KeyMover } from '@/lib/engines/key-mover';
import type { InDatabase, KeyChange, KeyCopy, KeyWriter, Restored } from '@/lib/engines/key-writer';
import { alreadyThere, changedMeanwhile, checkTtl, keptChanging, missing, sentOnce } from '@/lib/engines/write-faults';
import { mapBatches } from '@/lib/model/batches';
import { Fault, isFault } from '@/lib/model/fault';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import { isRefusal } from '../reply-faults';
import { figureOf } from '../stats';
import { MAX_ITEM_BYTES } from './item-commands';
import { copyOf, hidesExpiry, holdItem } from './item-copies';
import type { ItemStore, Write, Written } from './item-store';

/** Past 30 days the server reads a number of seconds as a Unix time. */
const MAX_RELATIVE_SEC = 2_592_000;
const MAX_UNIX_SEC = 2 ** 31 - 1;
const MAX_FLAGS = 2 ** 32 - 1;
const MAX_COUNTER = 2n ** 64n - 1n;
/** An item's header, CAS and line ending, and then its flags if it has any. */
const ITEM_OVERHEAD_BYTES = 59;
const FLAGS_BYTES = 4;
const BATCH_KEYS = 100;
const ATTEMPTS = 5;

const onlyStrings = () =>
  Promise.reject(new Fault('unsupported', 'memcached keys hold only strings, not collections.'));

const itemBytesOf = (key: Buffer, valueBytes: number, flags: number) =>
  key.length + valueBytes + ITEM_OVERHEAD_BYTES + (flags && FLAGS_BYTES);

function settle(written: Written, version?: string): void {
  if (written === 'done') return;
  if (written === 'exists') throw changedMeanwhile();
  if (written === 'too-large')
    throw new Fault('too-large', "The value would be larger than the server's item size limit (-I).");
  if (written === 'not-a-number')
    throw new Fault('rejected', 'The value is not a number: a counter is a whole number from 0 to 2^64 - 1.');
  if (written === 'out-of-memory')
    throw new Fault('rejected', 'The server is out of memory, and could evict nothing to make room.');
  throw missing(version);
}

/** One key's fault is its own problem; a lost connection fails the whole call. */
async function inBatches<K, T>(keys: K[], work: (key: K) => Promise<T>): Promise<(T | { problem: string })[]> {
  const asProblem = (error: unknown) => {
    if (isRefusal(error) || isFault(error, 'bad-request', 'too-large', 'conflict')) return { problem: error.message };
    throw error;
  };
  return mapBatches(keys, BATCH_KEYS, (batch) => Promise.all(batch.map((key) => work(key).catch(asProblem))));
}

export function itemWriter(store: ItemStore, refuseDatabase: (request: InDatabase) => void): KeyWriter & KeyMover {
  let clock: Promise<number> | null = null;

  async function exptimeOf(ttlSec: number): Promise<number> {
    if (ttlSec === NEVER_EXPIRES) return 0;
    if (ttlSec <= MAX_RELATIVE_SEC) return Math.max(1, ttlSec);
    // The keys of one batch share a reading.
    clock ??= store
      .general()
      .then(({ time }) => figureOf(time) ?? Math.floor(Date.now() / 1000))
      .finally(() => {
        clock = null;
      });
    const exptime = (await clock) + ttlSec;
    if (exptime > MAX_UNIX_SEC)
      throw new Fault('bad-request', 'memcached cannot keep an expiry later than January 2038.');
    return exptime;
  }

  const sizeLimit = async () => figureOf((await store.settings()).item_size_max);

  async function write(key: Buffer, sent: Write): Promise<Written> {
    if ('data' in sent) {
      if (!Number.isInteger(sent.flags) || sent.flags < 0 || sent.flags > MAX_FLAGS) {
        throw new Fault('bad-request', `Flags are a whole number from 0 to ${MAX_FLAGS}.`);
      }
      // Checked here because a meta command that is refused for its size deletes the item.
      if (itemBytesOf(key, sent.data.length, sent.flags) > ((await sizeLimit()) ?? MAX_ITEM_BYTES)) return 'too-large';
    }
    return sentOnce('change', store.write(key, sent));
  }

  async function add(key: Buffer, data: Buffer, flags = 0, ttlSec = NEVER_EXPIRES): Promise<boolean> {
    const written = await write(key, { op: 'add', data, flags, exptime: await exptimeOf(ttlSec) });
    if (written === 'exists' || written === 'not-stored') return false;
    settle(written);
    return true;
  }

  /** The server gives one answer for a missing key, a result that is too large, an item on disk and a lack of memory. */
  async function whyNotExtended(key: Buffer, op: string, addedBytes: number): Promise<Written> {
    const item = await store.read(key, 0);
    if (!item) return 'missing';
    const limit = await sizeLimit();
    if (limit === null) {
      throw new Fault(
        'rejected',
        `The server refused to ${op}: the result is too large, the value is on disk, or memory is full.`,
      );
    }
    if (itemBytesOf(key, (item.length ?? 0) + addedBytes, item.flags ?? 0) > limit) return 'too-large';
    if (!('extstore_limit_maxbytes' in (await store.general()))) return 'out-of-memory';
    throw new Fault(
      'rejected',
      `memcached cannot ${op} to a value that extstore has moved to disk. Replace the whole value instead.`,
    );
  }

  /** Stores an item again, keeping whatever is not given. */
  async function rewrite(
    key: Buffer,
    given: { data?: Buffer; flags?: number; ttlSec?: number },
    version?: string,
  ): Promise<Written> {
    let { data, flags, ttlSec } = given;
    let cas = version;
    if (data === undefined || flags === undefined || ttlSec === undefined) {
      const item = await store.read(key, data ? 0 : MAX_ITEM_BYTES);
      if (!item) return 'missing';
      if (version !== undefined && item.version !== version) return 'exists';
      if (ttlSec === undefined) {
        if (item.ttlSec === null)
          throw new Fault('unsupported', `${hidesExpiry}, so an edit cannot keep it. Give a TTL, or choose no expiry.`);
        ttlSec = (await store.confirmTtl?.(key, item.ttlSec)) ?? item.ttlSec;
      }
      data ??= item.data;
      flags ??= item.flags ?? 0;
      cas = item.version ?? undefined;
    }
    const written = await write(key, { op: 'replace', data, flags, exptime: await exptimeOf(ttlSec), cas });
    return written === 'not-stored' ? 'missing' : written;
  }

  async function put(
    key: Buffer,
    change: Extract<KeyChange, { op: 'set' | 'add' | 'replace' | 'expire' }>,
    version?: string,
  ) {
    if (version !== undefined) return settle(await rewrite(key, change, version), version);
    for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
      if (change.op === 'set' && (await add(key, change.data, change.flags, change.ttlSec))) return;
      const written = await rewrite(key, change);
      if (written !== 'exists' && !(written === 'missing' && change.op === 'set')) return settle(written);
    }
    throw keptChanging();
  }

  async function restore({ key, type, data, flags, expiresAt }: KeyCopy, overwrite: boolean): Promise<Restored> {
    if (type !== 'string') return { problem: `memcached holds only strings, and this key is a ${type}.` };
    const ttlSec = expiresAt === null ? NEVER_EXPIRES : Math.ceil((expiresAt - Date.now()) / 1000);
    if (expiresAt !== null && ttlSec <= 0) return 'skipped';
    if (!overwrite) return (await add(key, data, flags ?? 0, ttlSec)) ? 'written' : 'skipped';
    await put(key, { op: 'set', data, flags: flags ?? 0, ttlSec });
    return 'written';
  }

  return {
    async changeKey(key, change, { version, db }) {
      refuseDatabase({ db });
      if ('ttlSec' in change) checkTtl(change.ttlSec);
      if (version !== undefined && !(/^[1-9]\d{0,19}$/.test(version) && BigInt(version) <= MAX_COUNTER))
        throw changedMeanwhile();
      switch (change.op) {
        case 'add':
          if (await add(key, change.data, change.flags, change.ttlSec)) return;
          throw alreadyThere();
        case 'append':
        case 'prepend': {
          const written = await write(key, { op: change.op, data: change.data, flags: 0, exptime: 0, cas: version });
          return settle(
            written === 'not-stored' ? await whyNotExtended(key, change.op, change.data.length) : written,
            version,
          );
        }
        case 'increment':
        case 'decrement':
          if (change.by < 0n || change.by > MAX_COUNTER)
            throw new Fault('bad-request', 'The amount is a whole number from 0 to 2^64 - 1.');
          return settle(await write(key, { op: change.op, by: change.by, cas: version }), version);
        case 'expire':
          if (version !== undefined || !store.canTouch(key))
            return put(key, { op: 'expire', ttlSec: change.ttlSec }, version);
          return settle(await write(key, { op: 'touch', exptime: await exptimeOf(change.ttlSec) }));
        default:
          return put(key, change, version);
      }
    },
    readMembers: onlyStrings,
    changeMember: onlyStrings,
    async copyKeys(keys, request) {
      refuseDatabase(request);
      return inBatches(keys, async (key) => copyOf(key, await store.read(key, request.maxBytes), request.maxBytes));
    },
    async holdKey(key, request) {
      refuseDatabase(request);
      return holdItem(store, key, request.maxBytes);
    },
    async restoreKeys(copies, request) {
      refuseDatabase(request);
      return inBatches(copies, (one) => restore(one, request.overwrite));
    },
  };
}
