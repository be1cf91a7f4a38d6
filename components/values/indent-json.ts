const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|\{\s*\}|\[\s*\]|[{}[\],:]|[^\s"{}[\],:]+/g;
/** Deeper levels share a margin, so that nesting cannot multiply the text. */
const MAX_INDENT = 24;

/** Changes only the space between tokens: parsing would round long integers and reorder numeric keys. */
export function indentJson(json: string): string {
  const parts: string[] = [];
  let depth = 0;
  const lineBreak = () => `\n${'  '.repeat(Math.max(0, Math.min(depth, MAX_INDENT)))}`;
  for (const [token] of json.matchAll(TOKEN)) {
    if (token === '{' || token === '[') depth++;
    if (token === '}' || token === ']') {
      depth--;
      parts.push(lineBreak());
    }
    parts.push(token);
    if (token === '{' || token === '[' || token === ',') parts.push(lineBreak());
    if (token === ':') parts.push(' ');
  }
  return parts.join('');
}
