/** A textarea turns every CRLF and CR into LF, so the exact text is kept beside it and each edit is carried over. */

export const shownText = (exact: string): string => exact.replace(/\r\n?/g, '\n');

function exactOffset(exact: string, shownOffset: number): number {
  let at = 0;
  for (let shown = 0; shown < shownOffset; shown++) at += exact.startsWith('\r\n', at) ? 2 : 1;
  return at;
}

/** Changes only the stretch that was edited. New line breaks are CRLF if the text's first one is. */
export function applyEdit(exact: string, edited: string): string {
  if (!exact.includes('\r')) return edited;
  const shown = shownText(exact);
  const shared = Math.min(shown.length, edited.length);
  let [head, tail] = [0, 0];
  while (head < shared && shown[head] === edited[head]) head++;
  while (head + tail < shared && shown.at(-1 - tail) === edited.at(-1 - tail)) tail++;
  const lineBreak = exact[exact.indexOf('\n') - 1] === '\r' ? '\r\n' : '\n';
  const before = exact.slice(0, exactOffset(exact, head));
  const typed = edited.slice(head, edited.length - tail).replaceAll('\n', lineBreak);
  const rest = typed + exact.slice(exactOffset(exact, shown.length - tail));
  // A lone CR and an LF that now meet would read as one line break.
  return before + (before.endsWith('\r') && rest.startsWith('\n') ? '\r' : '') + rest;
}
