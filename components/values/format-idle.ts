import type { EngineName } from '@/lib/model/cluster';
import type { Figure } from '@/lib/model/metrics';
import { formatDuration } from '@/lib/model/units';

/** Why an engine's idle times are only upper bounds, where they are. */
export const idleCaveats: Record<EngineName, string | undefined> = {
  memcached: 'memcached does not record every read',
  redis: undefined,
};

export const formatIdle = (idleSec: Figure, engine: EngineName): string =>
  `${idleSec && idleCaveats[engine] ? '≤ ' : ''}${formatDuration(idleSec)}`;
