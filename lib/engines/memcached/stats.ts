import { Fault } from '@/lib/model/fault';
import type { Figure } from '@/lib/model/metrics';
import type { Stats, StatsGroup } from '@/lib/model/stats';
import type { Command } from './pipeline';
import { replyFault } from './reply-faults';
import { LINE, type Reply } from './reply-reader';

/** Only these are ever sent: newer servers match arguments by prefix, and `stats r` resets the counters. */
const commandByGroup = new Map<string, string>([
  ['general', 'stats'],
  ['settings', 'stats settings'],
  ['items', 'stats items'],
  ['slabs', 'stats slabs'],
  ['sizes', 'stats sizes'],
  ['conns', 'stats conns'],
  ['all', 'stats all'],
  ['servers', 'stats servers'],
  ['suspect_servers', 'stats suspect_servers'],
]);

/** Room for about 200,000 clients. */
const MAX_CONNS_BYTES = 32 * 1024 * 1024;
const PREFIX = 'STAT ';

function* statsReply(command: string): Reply<Stats> {
  const stats: Stats = {};
  for (let line = yield LINE; line !== 'END'; line = yield LINE) {
    if (!line.startsWith(PREFIX)) throw replyFault(line, command);
    const space = line.indexOf(' ', PREFIX.length);
    if (space < 0) stats[line.slice(PREFIX.length)] = '';
    else stats[line.slice(PREFIX.length, space)] = line.slice(space + 1);
  }
  return stats;
}

type McrouterGroup = 'all' | 'servers' | 'suspect_servers';

export function statsCommand(group: StatsGroup | 'conns' | McrouterGroup): Command<Stats> {
  const command = commandByGroup.get(group);
  if (!command) throw new Fault('bad-request', 'memcached has no such group of statistics.');
  const maxBytes = group === 'conns' || group === 'servers' ? MAX_CONNS_BYTES : undefined;
  return { request: `${command}\r\n`, reply: statsReply(command), maxBytes };
}

export function figureOf(text: string | undefined): Figure {
  const figure = text ? Number(text) : Number.NaN;
  return Number.isFinite(figure) ? figure : null;
}
