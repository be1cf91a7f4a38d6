import { type FocusEvent, type PointerEvent, useState } from 'react';

/**
 * Keeps a live list in the order it had when the pointer or the keyboard entered it; newcomers go last.
 * A change of `chosen`, the reader's own sort or filter, takes effect at once.
 */
export function useHeldOrder<Item>(items: Item[], keyOf: (item: Item) => string, chosen = '') {
  const [pointer, setPointer] = useState(false);
  const [keyboard, setKeyboard] = useState(false);
  const [held, setHeld] = useState<{ chosen: string; places: Map<string, number> } | null>(null);
  const holding = pointer || keyboard;
  if (holding && held?.chosen !== chosen)
    setHeld({ chosen, places: new Map(items.map((item, at) => [keyOf(item), at])) });
  if (!holding && held) setHeld(null);
  const placeOf = (item: Item) => held?.places.get(keyOf(item)) ?? Number.MAX_SAFE_INTEGER;
  const handlers = {
    onPointerMove: ({ pointerType }: PointerEvent) => setPointer(pointerType !== 'touch'),
    onPointerLeave: () => setPointer(false),
    onFocus: ({ target }: FocusEvent) => setKeyboard(target.matches(':focus-visible')),
    onBlur: ({ currentTarget, relatedTarget }: FocusEvent) => setKeyboard(currentTarget.contains(relatedTarget)),
  };
  return [held ? items.toSorted((a, b) => placeOf(a) - placeOf(b)) : items, handlers] as const;
}
