import { useSearchParams } from 'next/navigation';
import { useEffect } from 'react';

/** Each open form that holds typing. Calling one makes it stop asking. */
const unsaved = new Set<() => void>();

/** The browser's own question, since a click on a link or on Back cannot wait for one in the page. */
export function mayLeave(): boolean {
  if (unsaved.size > 0 && !window.confirm('Leave without saving? What you typed will be lost.')) return false;
  for (const stop of [...unsaved]) stop();
  return true;
}

/** The step in the browser's history that the form is on. */
let here: { state: unknown; href: string } | null = null;

// Added on loading, to be ahead of the router's listener, which closes the form at once. Capturing does not do that here.
globalThis.window?.addEventListener('popstate', (event) => {
  if (mayLeave() || !here) return;
  event.stopImmediatePropagation();
  window.history.pushState(here.state, '', here.href);
});

/** While `isUnsaved`, a link, Back, a reload and closing the tab ask first. Other ways out call `mayLeave`. */
export function useUnsaved(isUnsaved: boolean): void {
  const params = useSearchParams();
  // biome-ignore lint/correctness/useExhaustiveDependencies: the address changes when its parameters do.
  useEffect(() => {
    here = { state: window.history.state, href: window.location.href };
  }, [params, isUnsaved]);

  useEffect(() => {
    if (!isUnsaved) return;
    const listening = new AbortController();
    const stop = () => {
      listening.abort();
      unsaved.delete(stop);
    };
    unsaved.add(stop);
    // Capturing puts this ahead of a link's own listener.
    const options = { capture: true, signal: listening.signal };
    function onClick(event: MouseEvent) {
      const link = event.target instanceof Element && event.target.closest('a[href]:not([download], [target=_blank])');
      if (!link || event.ctrlKey || event.metaKey || event.shiftKey || mayLeave()) return;
      event.preventDefault();
      event.stopPropagation();
    }
    window.addEventListener('beforeunload', (event) => event.preventDefault(), options);
    window.addEventListener('click', onClick, options);
    return stop;
  }, [isUnsaved]);
}
