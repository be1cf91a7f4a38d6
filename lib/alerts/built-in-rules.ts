import type { z } from 'zod';
import { type builtInRuleIds, Rule } from '@/lib/config/rule-settings';

const rules: Record<(typeof builtInRuleIds)[number], Omit<z.input<typeof Rule>, 'id'>> = {
  evictions: { metric: 'evictionsPerSec', above: 1, for: '1m' },
  'node-down': { metric: 'up', below: 1, for: '10s', severity: 'critical' },
  'low-hit-ratio': { metric: 'hitRatio', below: 0.5, for: '10m', resolveAfter: '2m', minGetsPerSec: 10 },
  'connections-near-limit': { metric: 'connectionRatio', above: 0.9, for: '30s' },
  'connections-refused': {
    metric: 'refusedConnectionsPerSec',
    above: 0,
    for: '0s',
    resolveAfter: '1m',
    severity: 'critical',
  },
  'writes-refused': { metric: 'refusedWritesPerSec', above: 0, for: '0s', resolveAfter: '1m', severity: 'critical' },
  'save-failed': { metric: 'saveFailed', above: 0, for: '0s', severity: 'critical' },
  restart: { metric: 'restarted', above: 0, for: '0s', severity: 'info' },
  'replication-broken': { metric: 'replicationBroken', above: 0, for: '30s', severity: 'critical' },
  // An idle primary pings its replicas every 10 s, so a lag of up to 10 s is normal.
  'replication-lag': { metric: 'replicationLagSec', above: 30, for: '30s' },
  'slots-unserved': { metric: 'unservedSlots', above: 0, for: '10s', severity: 'critical' },
  'nodes-not-found': { metric: 'found', below: 1, for: '30s', severity: 'critical' },
};

export const builtInRules: Rule[] = Object.entries(rules).map(([id, rule]) => Rule.parse({ id, ...rule }));
