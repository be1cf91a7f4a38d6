import { readableOf } from '@/lib/model/drupal-key';
import type { Owner } from '@/lib/model/frameworks';
import type { Framework } from '@/lib/model/key-layout';
import { idStart } from '../namespaces/ids';
import type { KeyLayout } from '../namespaces/layout';
import { levelEnd, wordEnd, wordStart } from '../namespaces/words';
import { cachePrefixesBehind } from './laravel-key';

/** Runs of words that are one level, with what they hold. Each ends with a separator and has no id. */
const phrases: Partial<Record<Framework, Record<string, string>>> = {
  'php-sessions': { 'memc.sess.key.': 'PHP sessions', 'PHPREDIS_SESSION:': 'PHP sessions' },
  django: {
    'views.decorators.cache.cache_page.': 'pages',
    'views.decorators.cache.cache_header.': 'page headers',
    'template.cache.': 'template fragments',
    'django.contrib.sessions.': 'sessions',
  },
  rails: { 'views/': 'view fragments' },
  cakephp: {
    cake_core_: 'CakePHP core',
    cake_model_: 'table schemas',
    cake_routes_: 'routes',
    cake_translations_: 'translations',
  },
};

function startsAt(source: Uint8Array, from: number, end: number, phrase: Uint8Array): boolean {
  if (end - from < phrase.length) return false;
  for (let at = 0; at < phrase.length; at++) if (source[from + at] !== phrase[at]) return false;
  return true;
}

/** Whether a level that ends at `to` would cut an id in two. Only one that ends with a dash, inside a word, can. */
function cutsId(source: Uint8Array, from: number, to: number, end: number): boolean {
  const word = Math.max(from, wordStart(source, from, to));
  const startsBefore = (id: number) => id >= 0 && id < to;
  return word < to && startsBefore(idStart(source, from, word, wordEnd(source, to, end)));
}

/** A Laravel application is one level, and so is its cache. Only what is proved is called Laravel's. */
const laravelPhrases = (owners: readonly Owner[], proved: boolean) =>
  owners
    .filter(({ framework }) => framework === 'laravel')
    .flatMap(({ prefix }) => [prefix, ...cachePrefixesBehind(prefix)])
    .map((phrase) => [phrase, proved ? (/database.$/.test(phrase) ? 'Laravel' : 'Laravel cache') : ''] as const);

/** The namespace tree's levels and labels for a cache that these frameworks share. */
export function treeLayoutOf(
  frameworks: readonly Framework[],
  owners: readonly Owner[],
  suspects: readonly Owner[] = [],
): KeyLayout {
  const meanings = new Map([
    ...laravelPhrases(suspects, false),
    ...laravelPhrases(owners, true),
    ...frameworks.flatMap((framework) => Object.entries(phrases[framework] ?? {})),
  ]);
  const runs = [...meanings.keys()].map((phrase) => Buffer.from(phrase)).sort((a, b) => b.length - a.length);
  const drupal = frameworks.includes('drupal');
  return {
    levelEnd(source, from, end) {
      for (const run of runs) {
        const to = from + run.length;
        if (startsAt(source, from, end, run) && !cutsId(source, from, to, end)) return to;
      }
      return levelEnd(source, from, end);
    },
    label(namespace, level) {
      if (meanings.get(level)) return `${level} (${meanings.get(level)})`;
      if (!drupal || !namespace.includes('%3A')) return undefined;
      return readableOf(level);
    },
  };
}
