/** Where to go after a login: `next` if it is a path on this site, otherwise the first page. */
export const returnPathOf = (next: string | null): string =>
  next && /^\/(?![/\\])[!-[\]-~]*$/.test(next) && !/(^|\/)(\.|%2e){1,2}([/?#]|$)/i.test(next) ? next : '/';
