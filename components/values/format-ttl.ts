import { NEVER_EXPIRES } from '@/lib/model/keys';
import type { Figure } from '@/lib/model/metrics';
import { formatDuration } from '@/lib/model/units';

export const formatTtl = (ttlSec: Figure): string => (ttlSec === NEVER_EXPIRES ? 'No expiry' : formatDuration(ttlSec));
