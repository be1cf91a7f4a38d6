import { type DrupalKey, drupalKeyOf, readableOf } from '@/lib/model/drupal-key';
import type { KeyLayoutName, KeyMeaning } from '@/lib/model/key-layout';
import { keyNameOf } from '@/lib/model/key-name';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import { markerOf } from '@/lib/model/markers';
import { countOf } from '@/lib/model/units';
import { namePartsOf } from '@/lib/naming/frameworks/name-parts';
import type { Value } from '@/lib/values/value';
import { counterValueOf } from './cake-groups';
import { fieldOf, joinParts, partIdsOf, type ReadOther, stringsOf } from './drupal-item';

const MAX_TAGS = 200;
const LONGEST_TEXT = 2000;
/** The last second that a date can hold. */
const LATEST_SEC = 8.64e12;

interface Explanation {
  meaning: KeyMeaning | null;
  /** A split item, with its parts joined. */
  whole?: Value;
}

const shown = (bytes: Buffer) => keyNameOf(bytes.subarray(0, LONGEST_TEXT)) + (bytes.length > LONGEST_TEXT ? '…' : '');
const textOf = (value: Value | undefined) =>
  value?.kind === 'number' ? value.text : value?.kind === 'string' ? shown(value.bytes) : undefined;
const factsOf = (facts: Record<string, string | undefined>) =>
  Object.entries(facts).flatMap(([label, value]) => (value ? [{ label, value }] : []));

function expiryOf(item: Value | undefined): number | null {
  const seconds = Number(textOf(fieldOf(item, 'expire')));
  if (seconds === NEVER_EXPIRES) return NEVER_EXPIRES;
  return seconds >= 0 && seconds <= LATEST_SEC ? seconds * 1000 : null;
}

async function explainDrupal(base: KeyMeaning, key: DrupalKey, item: Value | undefined, readOther: ReadOther) {
  const cid = textOf(fieldOf(item, 'cid')) ?? readableOf(key.cid);
  const tags = stringsOf(fieldOf(item, 'tags'));
  const parts = partIdsOf(item);
  const joined = parts && (await joinParts(key.binPrefix, parts, readOther));
  const data = joined && 'data' in joined ? joined.data : undefined;
  const partNumber = /^split\.(\d+)\./.exec(cid)?.[1];
  const notes = [
    key.hashed && 'The cache id is too long for a key, so the key holds its hash and its start.',
    partNumber && `This is part ${Number(partNumber) + 1} of a split item. Without it, the whole item is a miss.`,
    data && `Stored in ${countOf(parts?.length ?? 0, 'part')}, and shown whole.`,
    tags.length > MAX_TAGS && `The first ${MAX_TAGS} of ${countOf(tags.length, 'tag')} are listed.`,
  ];
  const meaning: KeyMeaning = {
    ...base,
    facts: factsOf({ Site: readableOf(key.site), Bin: key.bin, 'Cache id': cid }),
    expiresAt: expiryOf(item),
    tags: tags.slice(0, MAX_TAGS).map(shown),
    notes: notes.flatMap((note) => note || []),
    problem: joined && 'problem' in joined ? joined.problem : null,
  };
  if (!data || item?.kind !== 'object') return { meaning };
  const fields = item.fields.map((field) => (field.name === 'data' ? { ...field, value: data } : field));
  return { meaning, whole: { ...item, fields } };
}

/** What a key and its value mean to the framework that wrote them. */
export async function explainKey(
  { settings: { keyLayout: setting } }: { settings: { keyLayout?: KeyLayoutName } },
  key: Buffer,
  decoded: { value?: Value | null } | null,
  readOther: ReadOther,
): Promise<Explanation> {
  const name = keyNameOf(key);
  const item = decoded?.value ?? undefined;
  let marker = markerOf({ name, ttlSec: null, bytes: null }, { setting });
  if (marker?.framework === 'cakephp') {
    // Only the expiry and the value tell a counter from an item.
    const numeric = !item || /^\d+ *$/.test(textOf(item) ?? '');
    if (!numeric || !counterValueOf(await readOther(key))) marker = null;
  }
  const parts = namePartsOf(name, setting);
  const framework = marker?.framework ?? parts?.framework;
  if (!framework) return { meaning: null };
  const meaning: KeyMeaning = {
    framework,
    facts: parts?.framework === framework ? factsOf({ Prefix: parts.prefix, Group: parts.group?.name }) : [],
    expiresAt: null,
    tags: [],
    notes: [],
    problem: null,
    markerWarning: marker?.warning ?? null,
  };
  const drupal = framework === 'drupal' && drupalKeyOf(name);
  return drupal ? explainDrupal(meaning, drupal, item, readOther) : { meaning };
}
