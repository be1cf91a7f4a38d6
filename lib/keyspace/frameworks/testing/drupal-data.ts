import { createHash } from 'node:crypto';

/** Keys and items shaped as Drupal's memcache module writes them. It shares no code with the product. */

export type Entry = [key: string, value: string];

const encode = (text: string) => new URLSearchParams({ k: text }).toString().slice(2).replaceAll('*', '%2A');

export function drupalKey(site: string, bin: string, cid: string) {
  const start = `${site && `${site}:`}${bin}:-`;
  const key = encode(start + cid);
  if (key.length <= 250) return key;
  const hashed = encode(start + createHash('sha1').update(cid).digest('hex'));
  return `${hashed}-${encode(cid).slice(0, 248 - hashed.length)}`;
}

const string = (text: string) => `s:${Buffer.byteLength(text)}:"${text}";`;
const list = (texts: string[]) => `a:${texts.length}:{${texts.map((text, at) => `i:${at};${string(text)}`).join('')}}`;
function object(type: string, fields: Record<string, string>) {
  const members = Object.entries(fields).map(([name, value]) => string(name) + value);
  return `O:${type.length}:"${type}":${members.length}:{${members.join('')}}`;
}

export const drupalItem = (cid: string, data = string('x'), tags: string[] = [], expire = -1) =>
  object('stdClass', { cid: string(cid), data, created: 'd:1700000000.5;', expire: `i:${expire};`, tags: list(tags) });

/** The entries of an item whose data is `text`: the parent first, then its parts. */
export function splitItem(site: string, bin: string, cid: string, text: string, tags: string[] = []): Entry[] {
  const pieces = string(text).match(/.{1,470000}/gs) ?? [];
  const cids = pieces.map((_, at) => `split.${at}.${cid}.Zm9v-YmFy_`);
  const type = 'Drupal\\memcache\\MultipartItem';
  return [
    [drupalKey(site, bin, cid), drupalItem(cid, object(type, { [`\0${type}\0cids`]: list(cids) }), tags)],
    ...cids.map(
      (id, at): Entry => [
        drupalKey(site, bin, id),
        object('stdClass', { cid: string(id), data: string(pieces[at] ?? '') }),
      ],
    ),
  ];
}
