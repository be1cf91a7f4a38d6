import { assumedPrefixOf, corePrefixOf } from '@/lib/model/cake-key';
import { drupalKeyOf, sitePrefixOf } from '@/lib/model/drupal-key';
import type { Owner } from '@/lib/model/frameworks';
import { Framework, type KeyLayoutName } from '@/lib/model/key-layout';
import { certainLaravelPrefixOf, LARAVEL_GROUP, laravelPrefixOf, likelyLaravelPrefixOf } from './laravel-key';
import { flushNumberedPartsOf, WORDPRESS_GROUP } from './wordpress-key';

/** Whose key this is. */
export interface NameParts extends Owner {
  /** Where a prefix cannot tell the application from others: what to call it, and a glob for its keys. */
  site?: { name: string; glob: string };
  /** A bin, a model or a kind of item. Never an id. */
  group?: { name: string; prefix: string; glob?: string };
}

/** Gives the application's prefix, if the name has this shape. */
type Shape = (name: string) => string | undefined;

interface Layout {
  /** For names that are more than a prefix and a group. */
  parse?: (name: string) => Omit<NameParts, 'framework'> | null;
  /** What only this framework writes. */
  certain?: Shape;
  /** What others write too. It takes the setting, or the values, to tell. */
  likely?: Shape;
  /** What will do when the setting names the framework. */
  loose?: Shape;
  /** Matches what follows the prefix, and captures the group's name. */
  group?: RegExp;
}

/** The prefix is what the first fitting pattern matches. */
const shape =
  (...patterns: RegExp[]): Shape =>
  (name) =>
    patterns.find((pattern) => pattern.test(name))?.exec(name)?.[0];

const DJANGO_GROUP =
  /^(views\.decorators\.cache\.cache_(?:page|header)|template\.cache|django\.contrib\.sessions\.cache)/;

const layouts: Record<Framework, Layout> = {
  drupal: {
    parse(name) {
      const key = drupalKeyOf(name);
      return key && { prefix: sitePrefixOf(key.site), group: { name: key.bin, prefix: key.binPrefix } };
    },
  },
  'php-sessions': { certain: shape(/^(?:memc\.sess\.(?:key\.)?|PHPREDIS_SESSION:)/) },
  django: {
    certain: shape(/^:\d{1,4}:/, new RegExp(`^[ -~]{1,64}?:\\d{1,4}:(?=${DJANGO_GROUP.source.slice(1)})`)),
    likely: shape(/^[\w.-]{1,64}:\d{1,4}:/),
    group: DJANGO_GROUP,
  },
  wordpress: {
    parse: flushNumberedPartsOf,
    certain: shape(
      /^(?:[ -~]{0,100}?[^A-Za-z])??wp_?:(?=[A-Za-z][\w-]{0,40}:)/,
      /^[ -~]{0,100}?:(?=options:(?:all|not)options$|(?:posts|terms|comment):last_changed$|(?:site-transient|userlogins|userslugs|(?:category|post_tag)_relationships):)/,
    ),
    likely: shape(/^[ -~]{0,100}?:(?=(?:post|term|user|comment)_meta:\d+$)/),
    loose: shape(/^[^:]{1,80}:(?=[A-Za-z][\w-]{0,40}:)/),
    group: WORDPRESS_GROUP,
  },
  laravel: {
    certain: certainLaravelPrefixOf,
    likely: likelyLaravelPrefixOf,
    loose: laravelPrefixOf,
    group: LARAVEL_GROUP,
  },
  symfony: {
    // Its tags are set off by control bytes, which a name for display has escaped.
    certain: shape(/^[-+.\w]{1,64}:(?=[^:]{0,200}?(?:[^ -~]|\\x0[01])tags(?:[^ -~]|\\x0[01]))/),
    // The framework's namespaces are ten characters of base64. On memcached a version follows, and NUL becomes `/`.
    likely: shape(
      /^(?=[^:]*[a-z])(?=[^:]*[A-Z][A-Z\d+-]|[^:]*[\d+-][A-Z])[-+\w]{10}:/,
      /^[-+.\w]{1,64}:(?=[-+\w]{5}:\/tags\/)/,
    ),
    loose: shape(/^[-+.\w]{1,64}:/),
  },
  spring: {
    certain: shape(/^(?=[A-Za-z][\w.:-]{0,63}::SimpleKey \[)/),
    likely: shape(/^(?=[A-Za-z][\w.:-]{0,63}::.)/),
    group: /^([A-Za-z][\w.-]{0,63}(?::[A-Za-z][\w.-]{0,63}){0,2})::/,
  },
  rails: {
    certain: shape(/^(?:[\w-]{1,64}:)?(?=views\/)/),
    loose: shape(/^(?:[\w-]{1,64}:)?(?=[a-z][a-z_]{1,23}\/)/),
    group: /^([a-z][a-z_]{1,23})\//,
  },
  'model-method': { certain: shape(/^(?=[A-Z][A-Za-z\d]{1,48}__[a-z]\w*(?:-|$))/), group: /^([A-Za-z\d]+)__/ },
  cakephp: { certain: corePrefixOf, loose: assumedPrefixOf },
};

export const byCertainty = Object.keys(layouts).map((name) => Framework.parse(name));

/** The parts of a name that starts with the owner's prefix. */
export function partsUnder({ framework, prefix }: Owner, name: string): NameParts {
  const [whole, group] = layouts[framework].group?.exec(name.slice(prefix.length)) ?? [];
  return group ? { framework, prefix, group: { name: group, prefix: prefix + whole } } : { framework, prefix };
}

/** What the name alone proves. Tries the framework that the setting names, or else those of `among`. */
export function namePartsOf(name: string, setting: KeyLayoutName | undefined, among = byCertainty): NameParts | null {
  for (const framework of byCertainty) {
    if (setting ? setting !== framework : !among.includes(framework)) continue;
    const { parse, certain, likely, loose } = layouts[framework];
    const parsed = parse?.(name);
    if (parsed) return { framework, ...parsed };
    const prefix = certain?.(name) ?? (setting && (likely?.(name) ?? loose?.(name)));
    if (prefix !== undefined) return partsUnder({ framework, prefix }, name);
  }
  return null;
}

/** Who may have written a name that proves nothing. */
export const likelyOwnersOf = (name: string): Owner[] =>
  byCertainty.flatMap((framework) => {
    const prefix = layouts[framework].likely?.(name);
    return prefix === undefined ? [] : { framework, prefix };
  });
