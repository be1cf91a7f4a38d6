export type Params = Record<string, string | undefined>;

/** The segments of `/api/v1/clusters`, with the empty one before them, which are never a parameter. */
const FIXED_SEGMENTS = 4;

function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** `/api/v1/jobs/7` as `/api/v1/jobs/{job}`; undefined unless all that the caller typed could be taken out. */
export function templateOf(path: string, params: Params): string | undefined {
  const segments = path.split('/');
  for (const [name, value] of Object.entries(params)) {
    const at = segments.findIndex(
      (text, index) => index >= FIXED_SEGMENTS && (text === value || decoded(text) === value),
    );
    if (at < 0) return undefined;
    segments[at] = `{${name}}`;
  }
  return segments.join('/');
}
