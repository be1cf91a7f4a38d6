import { randomUUID } from 'node:crypto';
import type { Alert } from '@/lib/model/alert';

export const testAlert = (): Alert => ({
  id: `test-${randomUUID()}`,
  rule: 'test',
  metric: 'up',
  threshold: 1,
  channels: null,
  cluster: 'cachescope',
  node: 'test',
  address: 'test',
  severity: 'info',
  value: null,
  summary: 'This is a test from Cachescope. Nothing is wrong.',
  startedAt: Date.now(),
  resolvedAt: null,
  state: 'firing',
  diagnosis: null,
  acknowledged: null,
  silencedUntil: null,
});
