import { readableOf } from '@/lib/model/drupal-key';
import type { Framework } from '@/lib/model/key-layout';
import type { KeyLayout } from '../namespaces/layout';
import { levelEnd } from '../namespaces/words';

/** Runs of words that are one level, with what they hold. Each ends with a separator and has no id. */
const phrases: Partial<Record<Framework, Record<string, string>>> = {
  'php-sessions': { 'memc.sess.key.': 'PHP sessions', 'PHPREDIS_SESSION:': 'PHP sessions' },
  django: {
    'views.decorators.cache.cache_page.': 'pages',
    'views.decorators.cache.cache_header.': 'page headers',
    'template.cache.': 'template fragments',
    'django.contrib.sessions.': 'sessions',
  },
  laravel: {
    'laravel_cache_:': 'Laravel cache',
    laravel_cache_: 'Laravel cache',
    'laravel_cache:': 'Laravel cache',
    laravel_database_: 'Laravel',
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

/** The namespace tree's levels and labels for a cache that these frameworks share. */
export function treeLayoutOf(frameworks: readonly Framework[]): KeyLayout {
  const meanings = new Map(frameworks.flatMap((framework) => Object.entries(phrases[framework] ?? {})));
  const runs = [...meanings.keys()].map((phrase) => Buffer.from(phrase));
  const drupal = frameworks.includes('drupal');
  return {
    levelEnd(source, from, end) {
      for (const run of runs) if (startsAt(source, from, end, run)) return from + run.length;
      return levelEnd(source, from, end);
    },
    label(namespace, level) {
      if (meanings.has(level)) return `${level} (${meanings.get(level)})`;
      if (!drupal || !namespace.includes('%3A')) return undefined;
      return readableOf(level);
    },
  };
}
