const victims = new Map([
  ['lru', 'the least recently used'],
  ['lfu', 'the least often used'],
  ['lrm', 'the least recently changed'],
  ['random', 'a random choice'],
  ['ttl', 'the soonest to expire'],
]);

/** What a `maxmemory-policy` does at the limit; null for one that is not known. */
export function describePolicy(policy: string): string | null {
  if (policy === 'noeviction') return 'At the limit, writes are refused';
  const [scope, order = ''] = policy.split('-');
  const victim = victims.get(order);
  if (!victim) return null;
  return `At the limit, evicts ${victim} of ${scope === 'volatile' ? 'the keys that have a TTL' : 'all keys'}`;
}
