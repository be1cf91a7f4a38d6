import type { Stats } from '@/lib/model/stats';
import { pairsOf, type Reply, textOf } from '../replies';

/** By pattern, since modules and newer servers bring secrets of their own. */
const SECRET = /pass|secret|token|credential|auth$|(api|access|private)[-_.]?key/i;
const MASK = '********';

/** The reply to CONFIG GET, by name. An empty secret stays empty: that a server has no password is worth seeing. */
export function settingsOf(reply: Reply): Stats {
  const settings = pairsOf(reply).map(([nameReply, valueReply]): [string, string] => {
    const name = textOf(nameReply) ?? '';
    const value = textOf(valueReply) ?? '';
    return [name, value !== '' && SECRET.test(name) ? MASK : value];
  });
  return Object.fromEntries(settings.sort(([a], [b]) => a.localeCompare(b)));
}
