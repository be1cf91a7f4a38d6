import type { Rule } from '@/lib/config/rule-settings';

const builtInRules: Rule[] = [
  { id: 'evictions', metric: 'evictionsPerSec', above: 1, for: 60_000, severity: 'warning' },
  { id: 'node-down', metric: 'up', below: 1, for: 10_000, severity: 'critical' },
];

/** A rule with a built-in rule's id replaces it. */
export const withBuiltInRules = (rules: Rule[]): Rule[] => [
  ...new Map([...builtInRules, ...rules].map((rule) => [rule.id, rule])).values(),
];
