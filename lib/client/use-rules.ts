import { useMutation, useQuery, useQueryClient } from '@tanstack/react-query';
import { z } from 'zod';
import { type RuleEntry, RulesReply } from '@/lib/model/rule';
import { type ApiRequest, api } from './api';

const PATH = '/settings/rules';
const queryKey = ['rules'];

const spans = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['m', 60_000],
  ['s', 1000],
] as const;

/** As the settings file would have it, in the largest unit that is exact. */
export function spellDuration(ms: number): string {
  const [unit, size] = spans.find(([, size]) => ms % size === 0) ?? ['ms', 1];
  return ms === 0 ? '0s' : `${ms / size}${unit}`;
}

/** A rule as the settings file would have it. */
export const writtenRule = (rule: RuleEntry) => ({
  id: rule.id,
  enabled: rule.enabled,
  metric: rule.metric,
  [rule.direction]: rule.threshold,
  for: spellDuration(rule.forMs),
  resolveAfter: rule.resolveAfterMs === null ? undefined : spellDuration(rule.resolveAfterMs),
  repeat: rule.repeatMs === null ? undefined : spellDuration(rule.repeatMs),
  minGetsPerSec: rule.minGetsPerSec ?? undefined,
  severity: rule.severity,
  clusters: rule.clusters ?? undefined,
  channels: rule.channels ?? undefined,
});

export const useRules = () => useQuery({ queryKey, queryFn: ({ signal }) => api(PATH, RulesReply, { signal }) });

/** Without an `id`, adds a rule; without a `body`, removes one. */
export function useChangeRule() {
  const queries = useQueryClient();
  return useMutation({
    mutationFn: ({ id, body }: { id?: string; body?: object }) => {
      const request: ApiRequest = { method: body ? (id ? 'PUT' : 'POST') : 'DELETE', body };
      return api(id ? `${PATH}/${id}` : PATH, z.object({}), request);
    },
    onSuccess: () => queries.invalidateQueries({ queryKey }),
  });
}
