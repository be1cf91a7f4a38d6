import { adviceFor } from '@/lib/advisor/gather';
import { takeCensus } from '@/lib/census/take-census';
import { deleteMatch } from '@/lib/keyspace/bulk/delete-match';
import { exportKeys } from '@/lib/keyspace/bulk/export-keys';
import { surveyNotCache } from '@/lib/keyspace/not-cache/survey';
import { readGroups, readPending } from '@/lib/keyspace/single-key/consumer-groups';
import { findStoredForms } from '@/lib/keyspace/single-key/find-stored-forms';
import { readMember, readMembers } from '@/lib/keyspace/single-key/key-members';
import { readKey, readRawValue } from '@/lib/keyspace/single-key/read-key';
import { runCommand } from '@/lib/tools/console/run-command';
import { listChannels } from '@/lib/traffic/pubsub/channels';
import { ITEMS, LARGE_BYTES } from './full-caches';

const INSPECTOR = { name: 'on-call', role: 'inspector', clusters: null };

/** A row for each action that only looks. Each calls what its route calls, and checks that the work was really done. */
export const LOOKS = {
  async 'a scan with sizes'({ cluster, jobs, scans }, expect) {
    const job = await jobs.ended(scans.start(cluster, { sizes: true, reuse: false }).id);
    expect(job.state).toBe('done');
    expect(job.result.keys).toBeGreaterThan(ITEMS);
  },

  async 'a census'({ cluster }, expect) {
    const { keys } = await takeCensus(cluster.nodes[0].cache, { signal: new AbortController().signal });
    expect(keys.filter(({ namespace }) => namespace === 'item:')).toHaveLength(ITEMS);
  },

  async 'a view'({ cluster }, expect) {
    expect((await readKey(cluster, { name: 'large' })).bytes).toBeGreaterThan(LARGE_BYTES);
  },

  async 'a view of a bitmap'({ cluster, bitmap }, expect) {
    expect((await readKey(cluster, { name: bitmap?.name ?? 'item:0' })).bits?.set).toBe(bitmap?.set);
  },

  async 'a page of members'({ cluster, collection }, expect) {
    const page = readMembers(cluster, { name: collection?.name ?? 'large', limit: 100 });
    if (collection) expect((await page).members).toHaveLength(collection.members);
    else await expect(page).rejects.toMatchObject({ code: 'unsupported' });
  },

  async 'a search for a member, and its view'({ cluster, collection }, expect) {
    if (!collection) return expect(readMember(cluster, { name: 'large', ref: '0.' })).rejects.toThrow('no members');
    const [query, found] = [{ name: collection.name, contains: ':17', limit: 100 }, []];
    for (let cursor; cursor !== null; ) {
      const page = await readMembers(cluster, { ...query, cursor });
      found.push(...page.members);
      cursor = page.cursor;
    }
    expect(found).toHaveLength(1);
    expect((await readMember(cluster, { ...query, ref: found[0].ref })).value.storedText).toBe(found[0].value.text);
  },

  async 'a download'({ cluster }, expect) {
    let bytes = 0;
    for await (const chunk of (await readRawValue(cluster, { name: 'large' })).chunks) bytes += chunk.length;
    expect(bytes).toBe(LARGE_BYTES);
  },

  async 'an export'({ cluster, jobs }, expect) {
    let last = '';
    for await (const part of await exportKeys(cluster, jobs, { prefix: 'item:' }, new AbortController().signal))
      last = part;
    expect(JSON.parse(last.trimEnd().split('\n').at(-1))).toMatchObject({ complete: true, keys: ITEMS, evicted: 0 });
  },

  async 'a dry run'({ cluster, jobs, scans }, expect) {
    const job = await jobs.ended(
      jobs.start(deleteMatch(cluster, scans, { match: { prefix: 'item:' }, dryRun: true })).id,
    );
    expect(job).toMatchObject({ state: 'done', nodes: [{ count: ITEMS }] });
  },

  async 'what a flush would destroy, and the stored forms of a name'({ cluster }, expect) {
    expect((await surveyNotCache(cluster, 0)).nodes).toMatchObject([{ problem: null }]);
    expect(await findStoredForms(cluster, { name: 'user:1' })).toEqual({ found: [], tried: 2, problem: null });
  },

  async 'a capture'({ cluster, jobs, captures }, expect) {
    expect((await jobs.ended(captures.start(cluster, 1).id)).state).toBe('done');
  },

  async 'consumer groups'({ cluster, stream }, expect) {
    const reading = readGroups(cluster, { name: stream ?? 'large' });
    if (!stream) return expect(reading).rejects.toMatchObject({ code: 'unsupported' });
    const [few, all] = (await reading).groups;
    expect(all.problem).toContain('maxmemory');
    expect((await readPending(cluster, { name: stream, groupId: few.id })).entries).toHaveLength(1);
  },

  async 'Pub/Sub'({ cluster, jobs, subscriptions, server, stream }, expect) {
    const starting = subscriptions.start(cluster, { kind: 'channel', name: { text: 'feed' }, seconds: 60 });
    if (!stream) return expect(starting).rejects.toMatchObject({ code: 'unsupported' });
    const job = jobs.get((await starting).id);
    await server.client.publish('feed', 'x'.repeat(20_000));
    expect(await listChannels(cluster)).toMatchObject({ channels: [], problems: [] });
    await expect.poll(() => subscriptions.messages(job, 0).messages).toHaveLength(1);
    await jobs.cancel(job.id);
  },

  async advice({ cluster, history, diagnoses }, expect) {
    expect(await adviceFor(cluster, { history: history.embedded, diagnoses })).toHaveProperty('findings');
  },

  async 'the slow log and the latency monitor'({ cluster }, expect) {
    const { slowLog, latencyEvents } = await cluster.nodes[0].cache.tools();
    if (typeof slowLog === 'string') return expect(latencyEvents).toContain('no latency monitor');
    expect(await slowLog()).toHaveProperty('entries');
    expect(await latencyEvents()).toHaveProperty('events');
  },

  async 'the list of connections'({ cluster }, expect) {
    expect((await cluster.nodes[0].cache.connections()).length).toBeGreaterThan(1);
  },

  async 'console reads'({ cluster, consoleReads }, expect) {
    for (const [line, answer] of Object.entries(consoleReads)) {
      const said = await runCommand(cluster.nodes[0].cache, INSPECTOR, { line }).then(
        (reply) => Object.values(reply).flat().join('\n'),
        (fault) => fault.message,
      );
      expect(said.slice(0, 500), line).toContain(answer);
    }
  },
};
