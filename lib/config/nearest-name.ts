import { distance } from 'fastest-levenshtein';

const bare = (name: string) => name.toLowerCase().replace(/[\s_-]/g, '');

/** The name that `written` is most likely a misspelling of, if any is close. */
export function nearestName(written: string, names: string[]): string | undefined {
  const [best] = names
    .map((name) => ({ name, edits: distance(bare(written), bare(name)) }))
    .filter(({ name, edits }) => edits <= Math.max(2, name.length / 3) && edits < name.length)
    .sort((a, b) => a.edits - b.edits);
  return best?.name ?? names.find((name) => written.length >= 3 && bare(name).startsWith(bare(written)));
}
