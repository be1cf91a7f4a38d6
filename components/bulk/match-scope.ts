import type { DeletionMatch } from '@/lib/model/deletion';

/** Whether every key that can match is sure to start with `only`, and so lies within a scan narrowed to it. */
export function staysWithin(match: DeletionMatch, only: string): boolean {
  if ('ignoreCase' in match && match.ignoreCase && only.toLowerCase() !== only.toUpperCase()) return false;
  if ('prefix' in match) return match.prefix.startsWith(only);
  // A namespace is literal only as far as its first placeholder or escape.
  return 'namespace' in match && match.namespace.replace(/[<\\].*/s, '').startsWith(only);
}
