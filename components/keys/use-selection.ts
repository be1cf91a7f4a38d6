import { useState } from 'react';
import { MAX_SELECTION } from '@/lib/model/deletion';
import type { Key } from '@/lib/model/keys';

/** The same name on two nodes is two rows. */
export const rowIdOf = (key: Pick<Key, 'id' | 'node'>): string => `${key.node}/${key.id}`;

export type Selection = ReturnType<typeof useSelection>;

/** The ticked keys. They stay ticked through scrolling, sorting and searching. */
export function useSelection() {
  const [selected, setSelected] = useState<ReadonlyMap<string, Key>>(new Map());
  return {
    size: selected.size,
    list: () => [...selected.values()],
    has: (key: Key) => selected.has(rowIdOf(key)),
    clear: () => setSelected(new Map()),
    set: (keys: Key[], ticked: boolean) =>
      setSelected((before) => {
        const after = new Map(before);
        for (const key of keys) {
          if (!ticked) after.delete(rowIdOf(key));
          else if (after.size < MAX_SELECTION) after.set(rowIdOf(key), key);
        }
        return after;
      }),
  };
}
