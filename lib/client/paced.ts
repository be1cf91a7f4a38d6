const LONGEST_WAIT_MS = 5000;

const whenIdle = (work: () => void) =>
  typeof requestIdleCallback === 'function'
    ? requestIdleCallback(work, { timeout: LONGEST_WAIT_MS })
    : setTimeout(work, 50);

/**
 * Hands items to `show` in batches, resting after each for as long as drawing it took. Without this, a machine that
 * draws more slowly than samples arrive falls ever further behind and stops answering clicks.
 */
export function paced<Item>(show: (items: Item[]) => void): (item: Item) => void {
  let waiting: Item[] = [];
  let busy = false;
  const next = () => {
    const [items, began] = [waiting, performance.now()];
    waiting = [];
    busy = items.length > 0;
    if (!busy) return;
    whenIdle(() => setTimeout(next, Math.min(performance.now() - began, LONGEST_WAIT_MS)));
    show(items);
  };
  return (item) => {
    waiting.push(item);
    if (!busy) next();
  };
}
