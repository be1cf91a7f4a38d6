import type { Rule } from '@/lib/config/rule-settings';
import type { Node } from '@/lib/model/cluster';
import { formatShort } from '@/lib/model/units';

export function summaryOf(rule: Rule, cluster: string, node: Node, value: number): string {
  const where = `${cluster} / ${node.address}`;
  if (rule.metric === 'up')
    return `${where} is down. ${node.error?.message.replace(`${node.address} `, 'It ') ?? ''}`.trim();
  if (rule.metric === 'evictionsPerSec') return `${where} evicts ${formatShort(value)} items/s.`;
  const limit = rule.above === undefined ? `below ${rule.below}` : `above ${rule.above}`;
  return `${where}: ${rule.metric} is ${formatShort(value)}, ${limit}.`;
}
