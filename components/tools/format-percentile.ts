import type { Figure } from '@/lib/model/metrics';
import { formatTimeTaken } from '@/lib/model/units';

/** Redis's percentiles count every call of over a second as one of a second. */
export const formatPercentile = (ms: Figure): string => (ms !== null && ms >= 1000 ? '≥ 1 s' : formatTimeTaken(ms));
