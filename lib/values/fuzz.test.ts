import { expect, test } from 'vitest';
import { isFault } from '@/lib/model/fault';
import { COMPRESSIONS, STRUCTURES } from '@/lib/model/layers';
import { RailsEntry } from '@/lib/model/rails-entry';
import { Budget } from './budget';
import { FRAMINGS } from './compression/framings';
import { decodeValue } from './decode';
import { frameworkValues, samples, seeded } from './fixtures/samples';
import { InnerValues } from './inner-values';
import { openInside } from './open-inside';
import { railsEntryOf } from './rails';
import { DECODERS } from './structures';
import { MAX_TEXT_CHARS, structureText, textOf } from './text-of';
import { treeOf } from './tree-of';

const RUNS = Number(process.env.FUZZ_RUNS ?? 300);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const NO_TIMEOUT = 0;
const LIMIT = 64 * 1024;

function* mutants<Seed extends { data: Buffer }>(seeds: Seed[]): Generator<Seed> {
  const random = seeded(SEED);
  const pick = () => seeds[random(seeds.length)] ?? expect.fail('No sample has this format');
  for (let run = 0; run < RUNS; run++) {
    const seed = pick();
    let data = Buffer.from(seed.data);
    for (let edits = 1 + random(3); edits > 0; edits--) {
      const at = random(random(3) ? data.length : Math.min(data.length, 24));
      const other = pick().data;
      const from = random(other.length);
      const inserts = [
        Buffer.of(random(256)),
        Buffer.alloc(random(9), 255),
        Buffer.from('99999999999'),
        other.subarray(from, from + random(40)),
      ];
      const kind = random(10);
      if (kind < 5) data[at] = kind < 3 ? random(256) : (data[at] ?? 0) ^ (1 << random(8));
      else if (kind === 5) data = data.subarray(0, at);
      else data = Buffer.concat([data.subarray(0, at), inserts[kind - 6] ?? other, data.subarray(at + random(5))]);
    }
    yield { ...seed, data };
  }
}

/** The inputs on which `read` throws anything but a Fault. */
function crashes(seeds: { data: Buffer }[], read: (data: Buffer) => void): string[] {
  const found = [];
  for (const { data } of mutants(seeds)) {
    try {
      read(data);
    } catch (error) {
      if (!isFault(error)) found.push(`${error}: ${data.toString('base64')}`);
    }
  }
  return found.slice(0, 3);
}

test('any mutant decodes to something that can be shown', { timeout: NO_TIMEOUT }, () => {
  for (const { data, flags } of mutants([...samples, ...frameworkValues])) {
    const decoded = decodeValue(data, { flags, truncated: data.length % 5 === 0 });
    expect(decoded.problem ?? '').not.toContain('decoder failed');
    if (decoded.layers.at(-1) === 'binary') expect(decoded.problem).toBeTruthy();
    expect(textOf(decoded).text.length).toBeLessThanOrEqual(MAX_TEXT_CHARS);
    if (decoded.value) expect(treeOf(decoded.value).kind).toBe(decoded.value.kind);
  }
});

test('any mutant inside a string is shown, and opens as its own bytes', { timeout: NO_TIMEOUT }, () => {
  let unwrapped = 0;
  for (const { data: mutant } of mutants([...samples, ...frameworkValues])) {
    const data = mutant.length % 3 === 0 ? Buffer.from(mutant.toString('base64')) : mutant;
    const outer = decodeValue(Buffer.concat([Buffer.from(`a:1:{i:0;s:${data.length}:"`), data, Buffer.from('";}')]));
    const [value, inner] = [outer.value ?? expect.fail(data.toString('base64')), new InnerValues(outer)];
    if (treeOf(value, inner).children?.[0]?.inner) unwrapped++;
    expect(structureText(value, LIMIT, inner).text.length).toBeLessThanOrEqual(LIMIT);
    const opened = openInside(outer, '$.0');
    expect(opened.data.equals(data)).toBe(true);
    expect(opened.decoded.problem ?? '').not.toContain('decoder failed');
    RailsEntry.optional().parse(railsEntryOf(opened.decoded.entry ?? opened.decoded.value));
  }
  expect(unwrapped).toBeGreaterThan(0);
});

test.each(STRUCTURES)('%s throws only Faults', { timeout: NO_TIMEOUT }, (name) => {
  const seeds = samples
    .filter(({ layers }) => layers.at(-1) === name)
    .map(({ data, flags }) => ({ data: decodeValue(data, { flags }).bytes }));
  const read = (bytes: Buffer) => {
    const value = DECODERS[name].decode(bytes, new Budget());
    treeOf(value);
    textOf({ layers: [name], bytes, value, truncated: false, problem: null });
  };
  expect(crashes(seeds, read)).toEqual([]);
});

test.each(COMPRESSIONS)('%s throws only Faults and keeps its limit', { timeout: NO_TIMEOUT }, (name) => {
  const read = (bytes: Buffer) => {
    for (const { inflate } of FRAMINGS.filter((framing) => framing.name === name && framing.fits(bytes))) {
      expect(inflate({ bytes, truncated: bytes.length % 5 === 0 }, LIMIT).bytes.length).toBeLessThanOrEqual(LIMIT);
    }
  };
  expect(
    crashes(
      samples.filter(({ layers }) => layers[0] === name),
      read,
    ),
  ).toEqual([]);
});
