/** One key in five, so 200,000 of a million. */
export const DOOMED_PREFIX = 'session:';
export const DOOMED_EVERY = 5;

const hexOf = (id: number) => (Math.imul(id, 0x9e3779b1) >>> 0).toString(16).padStart(8, '0');

/** Names of about 28 bytes in five namespaces, all different. */
export function nameOf(id: number): string {
  const kind = id % DOOMED_EVERY;
  if (kind === 0) return `${DOOMED_PREFIX}${hexOf(id)}${hexOf(id + 1)}${hexOf(id + 2)}`;
  if (kind === 1) return `user:${id}:profile`;
  if (kind === 2) return `product:${id}:price:eur`;
  if (kind === 3) return `page:/catalog/${hexOf(id)}/reviews`;
  return `query:${hexOf(id)}${hexOf(id + 1)}:rows`;
}

export const valueBytesOf = (id: number): number => 10 + ((id * 7) % 90);
export const ttlSecOf = (id: number): number => (id % 3 === 0 ? 0 : 36_000 + (id % 50_000));
