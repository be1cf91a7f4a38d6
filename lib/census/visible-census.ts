import { type Actor, includesRole } from '@/lib/model/access';
import type { Census } from '@/lib/model/census';

/** A namespace is a part of a key's name, so it needs the role that keys do. */
export function visibleCensus(census: Census, { role }: Actor): Census {
  if (includesRole(role, 'inspector')) return census;
  const points = census.sizing.points?.map((point) => ({ ...point, gains: [] })) ?? null;
  return { ...census, namespaces: [], sizing: { ...census.sizing, points } };
}
