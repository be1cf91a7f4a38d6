import { commandCosts, SCRIPT_CLIENT } from '@/lib/model/slow-commands';
import { countOf, formatBytes, formatTimeTaken } from '@/lib/model/units';
import { type Check, holdsItems } from '../check';
import { need, type SlowCalls } from '../facts';
import { WINDOW_MS } from '../recent';

const MOST_NAMED = 3;
const WAITING = 'Every other client waits while a command runs.';

const senderOf = (client: string | null) => (client === SCRIPT_CLIENT ? 'a script' : (client ?? 'an unknown client'));

const describe = ({ command, client, worstMs }: SlowCalls) =>
  `${command ?? 'A renamed command'} from ${senderOf(client)} took ${formatTimeTaken(worstMs)}`;

const tally = ({ count, totalMs }: SlowCalls) =>
  count > 1 ? `, the longest of ${countOf(count, 'slow call')} that took ${formatTimeTaken(totalMs)} in all` : '';

const shareOfTime = (causes: SlowCalls[]) => causes.reduce((sum, { totalMs }) => sum + totalMs, 0) / WINDOW_MS;

const remediesFor = (causes: SlowCalls[]) =>
  [...new Set(causes.flatMap(({ command }) => commandCosts.get(command ?? '')?.remedy ?? []))].join(' ');

const hugeKey: Check = {
  id: 'huge-key',
  subject: 'Huge keys behind slow commands',
  title: 'A huge key makes commands slow',
  engine: 'redis',
  appliesTo: holdsItems,
  run(node) {
    const { hugeKeys } = need(node.slowness);
    if (hugeKeys.length === 0) return null;
    const sentences = hugeKeys.map(
      (cause) => `${describe(cause)} on a ${cause.type ?? 'key'} of ${formatBytes(cause.key.bytes)}${tally(cause)}.`,
    );
    return {
      severity: 'warning',
      effect: shareOfTime(hugeKeys),
      evidence: sentences.join(' '),
      advice: `${WAITING} ${remediesFor(hugeKeys)}`.trim(),
      fixes: [],
      keys: hugeKeys.map(({ key }) => key),
    };
  },
};

const slowCommand: Check = {
  id: 'slow-command',
  subject: 'Slow commands',
  title: 'Slow commands hold up the server',
  engine: 'redis',
  appliesTo: holdsItems,
  run(node) {
    const { commands } = need(node.slowness);
    if (commands.length === 0) return null;
    const named = commands.slice(0, MOST_NAMED);
    const doubt = 'If its keys and arguments are small, look for a host that is short of CPU or swaps.';
    const obvious = named.every(({ command }) => commandCosts.get(command ?? '')?.byKey === false);
    return {
      severity: 'warning',
      effect: shareOfTime(commands),
      evidence: named.map((cause) => `${describe(cause)}${tally(cause)}.`).join(' '),
      advice: [WAITING, remediesFor(named), !obvious && doubt].filter(Boolean).join(' '),
      fixes: [],
    };
  },
};

export const speedChecks = [hugeKey, slowCommand];
