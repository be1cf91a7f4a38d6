type Value = string | number | null;

const collator = new Intl.Collator('en', { numeric: true });

/** Orders rows by a `Sorting`'s `sort`. Unknown values come last in both directions. */
export function sortRows<Row>(rows: Row[], sort: string | null, values: Record<string, (row: Row) => Value>): Row[] {
  const read = Object.entries(values).find(([id]) => sort === id || sort === `-${id}`)?.[1];
  if (!read) return rows;
  const direction = sort?.startsWith('-') ? -1 : 1;
  return rows.toSorted((one, other) => {
    const [a, b] = [read(one), read(other)];
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    return direction * (typeof a === 'number' && typeof b === 'number' ? a - b : collator.compare(`${a}`, `${b}`));
  });
}
