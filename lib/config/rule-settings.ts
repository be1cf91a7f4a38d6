import { z } from 'zod';
import { RuleMetric, Severity } from '@/lib/model/alert';
import { ruleMetrics } from '@/lib/model/rule';
import { Id } from './cluster-settings';
import { Duration } from './duration';

const SHORTEST_REPEAT_MS = 1000;

export const builtInRuleIds = [
  'evictions',
  'node-down',
  'low-hit-ratio',
  'connections-near-limit',
  'connections-refused',
  'writes-refused',
  'save-failed',
  'restart',
  'replication-broken',
  'replication-lag',
  'slots-unserved',
  'nodes-not-found',
] as const;

const Ids = z.array(Id).max(200);

export const Rule = z
  .strictObject({
    id: Id,
    enabled: z.boolean().optional().describe("With a built-in rule's id, false alone turns that rule off"),
    metric: RuleMetric.optional(),
    above: z.number().optional(),
    below: z.number().optional(),
    for: Duration.prefault('1m'),
    resolveAfter: Duration.optional(),
    repeat: Duration.refine((ms) => ms >= SHORTEST_REPEAT_MS, 'Repeat at most once a second').optional(),
    minGetsPerSec: z.number().min(0).optional().describe('The rule applies only to a node with this many reads'),
    severity: Severity.default('warning'),
    clusters: Ids.min(1, 'Name a cluster, or leave this out for all').optional(),
    channels: Ids.optional(),
  })
  .superRefine(({ id, enabled, metric, above, below }, context) => {
    const refuse = (message: string, ...path: string[]) => context.addIssue({ code: 'custom', message, path });
    const threshold = above ?? below;
    if (metric === undefined) {
      if (enabled !== false) refuse('A rule needs a metric');
      else if (!builtInRuleIds.some((builtIn) => builtIn === id)) {
        refuse(`There is no such built-in rule. There are: ${builtInRuleIds.join(', ')}`, 'id');
      }
    } else if (threshold === undefined || (above !== undefined && below !== undefined)) {
      refuse('A rule needs either above or below');
    } else if (ruleMetrics[metric].unit === 'ratio' && metric !== 'memoryRatio' && threshold > 1) {
      refuse(`${metric} runs from 0 to 1: write 0.9 for 90%`, above === undefined ? 'below' : 'above');
    } else if (metric === 'memoryRatio' && threshold > 2) {
      // Redis can overshoot its limit a little, so just over 1 has a meaning.
      refuse('memoryRatio is 1 at the limit: write 0.9 for 90%', above === undefined ? 'below' : 'above');
    }
  });
export type Rule = z.infer<typeof Rule>;

export const Rules = z.array(Rule).superRefine((rules, context) => {
  rules.forEach(({ id }, index) => {
    if (rules.findIndex((rule) => rule.id === id) === index) return;
    context.addIssue({ code: 'custom', message: `Two rules have the id ${id}`, path: [index, 'id'] });
  });
});
