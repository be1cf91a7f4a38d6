import { useSearchParams } from 'next/navigation';
import { useCallback } from 'react';
import type { Query } from './api';

/**
 * The page's query string, and a way to change parts of it without a request. null or '' removes a part.
 * `push` makes the change a step that the Back button undoes.
 */
export function useUrlState(): [URLSearchParams, (changes: Query, how?: 'replace' | 'push') => void] {
  const params = useSearchParams();
  const update = useCallback((changes: Query, how: 'replace' | 'push' = 'replace') => {
    const url = new URL(window.location.href);
    for (const [name, value] of Object.entries(changes)) {
      if (value == null || value === '') url.searchParams.delete(name);
      else url.searchParams.set(name, String(value));
    }
    window.history[how === 'push' ? 'pushState' : 'replaceState'](null, '', url);
  }, []);
  return [params, update];
}
