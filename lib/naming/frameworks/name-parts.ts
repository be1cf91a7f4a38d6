import { assumedPrefixOf, groupedPrefixOf, stockPrefixOf } from '@/lib/model/cake-key';
import { drupalKeyOf, sitePrefixOf } from '@/lib/model/drupal-key';
import { Framework, type KeyLayoutName } from '@/lib/model/key-layout';

/** Whose key this is. */
export interface NameParts {
  framework: Framework;
  /** What the keys of one application start with; it may be empty. */
  prefix: string;
  /** A bin, a model or a kind of item. Never an id. */
  group?: { name: string; prefix: string };
}

type Parts = Omit<NameParts, 'framework'> | null;
/** `vouched` when the setting names the framework, so that a looser shape will do. */
type Parser = (name: string, vouched: boolean) => Parts;

/** The pattern's first capture is the prefix, its second the group, and the whole match the group's prefix. */
function partsBy(pattern: RegExp, name: string): Parts {
  const [whole, prefix = '', group] = pattern.exec(name) ?? [];
  if (whole === undefined) return null;
  return group ? { prefix, group: { name: group, prefix: whole } } : { prefix };
}

/** The first shape that fits decides. `loose` is tried only when vouched for. */
const shapes =
  (strict: RegExp[], loose?: RegExp): Parser =>
  (name, vouched) => {
    for (const pattern of strict) {
      const parts = partsBy(pattern, name);
      if (parts) return parts;
    }
    return vouched && loose ? partsBy(loose, name) : null;
  };

const parsers: Record<Framework, Parser> = {
  drupal(name) {
    const key = drupalKeyOf(name);
    return key && { prefix: sitePrefixOf(key.site), group: { name: key.bin, prefix: key.binPrefix } };
  },
  'php-sessions': shapes([/^(memc\.sess\.(?:key\.)?|PHPREDIS_SESSION:)/]),
  django: shapes(
    [
      /^([\w-]{0,64}:\d{1,4}:)(views\.decorators\.cache\.cache_(?:page|header)|template\.cache|django\.contrib\.sessions\.cache)/,
      /^(:\d{1,4}:)/,
    ],
    /^([\w-]{1,64}:\d{1,4}:)/,
  ),
  wordpress: shapes(
    [
      // With a flush number, which is a time in microseconds.
      /^((?:[^:]{1,80}:)?\d{16}:\w{0,32}:)([A-Za-z][\w-]{0,40}):/,
      /^((?:[^:]{0,80}[^A-Za-z])?wp_?:)([A-Za-z][\w-]{0,40}):/,
    ],
    /^([^:]{1,80}:)([A-Za-z][\w-]{0,40}):/,
  ),
  laravel: shapes(
    [
      /^([a-z\d_-]{0,64}?(?:laravel|[_-]database[_-][a-z\d_-]{1,64}?)[_-]cache(?:_:|[_:-]))(?:([a-z][a-z_]{1,19}):)?/,
      /^([a-z\d_]{1,64}_cache_:)(?:([a-z][a-z_]{1,19}):)?/,
    ],
    /^([a-z\d_-]{1,64}?[_-]cache[_:-])(?:([a-z][a-z_]{1,19}):)?/,
  ),
  rails: shapes([/^((?:[\w-]{1,64}:)?)(views)\//], /^((?:[\w-]{1,64}:)?)([a-z][a-z_]{1,23})\//),
  'model-method': shapes([/^()([A-Z][A-Za-z\d]{1,48})__(?=[a-z]\w*(?:-|$))/]),
  cakephp(name, vouched) {
    const prefix = vouched ? assumedPrefixOf(name) : (groupedPrefixOf(name) ?? stockPrefixOf(name));
    return prefix === undefined ? null : { prefix };
  },
};

const byCertainty = Object.keys(parsers).map((name) => Framework.parse(name));

/** Tries the frameworks that the setting allows, or only those of `among`. */
export function namePartsOf(name: string, setting: KeyLayoutName | undefined, among = byCertainty): NameParts | null {
  for (const framework of byCertainty) {
    const tried = setting ? setting === framework : among.includes(framework);
    const parts = tried && parsers[framework](name, setting !== undefined);
    if (parts) return { framework, ...parts };
  }
  return null;
}
