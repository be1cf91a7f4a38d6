/** What TYPE says of a JSON document, in RedisJSON, Redis 8 and valkey-json alike. */
export const JSON_TYPE = 'ReJSON-RL';

/** A module names its type in nine characters. */
const TITLES = new Map([
  [JSON_TYPE, 'JSON document'],
  ['MBbloom--', 'Bloom filter'],
  ['MBbloomCF', 'Cuckoo filter'],
  ['CMSk-TYPE', 'Count-min sketch'],
  ['TopK-TYPE', 'Top-K'],
  ['TDIS-TYPE', 't-digest'],
  ['TSDB-TYPE', 'Time series'],
  ['vectorset', 'Vector set'],
]);

export const typeTitleOf = (type: string): string => TITLES.get(type) ?? type;

/** Whether the value is read and replaced as one run of bytes. A type that the server withholds may be. */
export const isSingleValue = (type: string | null): boolean => type === null || type === 'string' || type === JSON_TYPE;
