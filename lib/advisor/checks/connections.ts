import { formatCount, formatRate, formatShort } from '@/lib/model/units';
import type { Check } from '../check';
import { dialects } from '../dialects';
import { cannotTell, need } from '../facts';

const CHURN_PER_SEC = 10;
const FEW_COMMANDS = 100;
const CROWDED = 0.8;

const churn: Check = {
  id: 'connection-churn',
  subject: 'Connection churn',
  title: 'Clients keep reconnecting',
  run(node) {
    const { newConnectionsPerSec: opened, opsPerSec } = need(node.recent);
    if (opened === null || opsPerSec === null) cannotTell('The server does not count connections and commands.');
    if (opened < CHURN_PER_SEC || opsPerSec / opened >= FEW_COMMANDS) return null;
    const text = dialects[node.engine].persistentInPhp;
    return {
      severity: 'warning',
      effect: opened / (opened + opsPerSec),
      evidence: `Connections open at ${formatRate(opened)}, and carry ${formatShort(opsPerSec / opened)} commands each.`,
      advice:
        'Each costs a handshake and a port. Use persistent connections or a pool; the Connections tab shows the hosts.',
      fixes: [{ purpose: 'In PHP, for example', text }],
    };
  },
};

const headroom: Check = {
  id: 'connection-headroom',
  subject: 'Connection headroom',
  title: 'Connections are near their limit',
  run(node) {
    const { metrics, maxConnections: limit } = need(node.poll);
    const { peakConnections, refusedConnectionsPerSec: refused } = need(node.recent);
    if (!limit || metrics.connections === null) cannotTell('The server does not report its connection limit.');
    const peak = Math.max(metrics.connections, peakConnections ?? 0);
    const dialect = dialects[node.engine];
    const turnedAway = Boolean(refused) && (dialect.refusesOnlyAtLimit || peak >= limit * CROWDED);
    if (!turnedAway && peak < limit * CROWDED) return null;
    const text = dialect.connectionLimit(2 * limit);
    return {
      severity: turnedAway ? 'critical' : 'warning',
      effect: peak / limit,
      evidence: `Up to ${formatCount(peak)} of ${formatCount(limit)} were open.${turnedAway ? ` Others were refused, at ${formatRate(refused)}.` : ''}`,
      advice: 'At the limit, new clients are turned away. Shrink the pools, or raise it and the limit on open files.',
      fixes: [{ purpose: 'Double the limit', text }],
    };
  },
};

export const connectionChecks = [churn, headroom];
