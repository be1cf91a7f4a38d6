/** What `import.meta.glob` gives: a loader for each file. */
export type Files = Record<string, () => Promise<unknown>>;

export interface Export {
  file: string;
  name: string;
  value: unknown;
}

export async function exportsOf(files: Files): Promise<Export[]> {
  const modules = Object.entries(files).map(async ([file, load]) =>
    Object.entries((await load()) as object).map(([name, value]) => ({ file, name, value })),
  );
  return (await Promise.all(modules)).flat();
}

/** `key-detail` and `keys.csv` as `KeyDetail` and `KeysCsv`. */
export const pascalCase = (words: string): string =>
  words.replace(/(?:\W+|^)(\w?)/g, (_, first: string) => first.toUpperCase());
