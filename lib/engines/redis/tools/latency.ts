import type { CommandStatsReply, LatencyEvents } from '@/lib/model/tools';
import type { Sender } from '../connection';
import { fieldsOf, figureOf, type Info } from '../info';
import { command, faultOf, isError, type Reply, textOf, unexpectedReply } from '../replies';
import { settingsOf } from './settings';

const THRESHOLD = 'latency-monitor-threshold';

function millisOf(micros: string | undefined) {
  const figure = figureOf(micros);
  return figure === null ? null : figure / 1000;
}

export function commandStatsOf({ stats, sections }: Info): CommandStatsReply {
  const commands = Object.entries(stats).flatMap(([stat, text]) => {
    const name = /^cmdstat_(.+)/.exec(stat)?.[1];
    if (!name) return [];
    const fields = fieldsOf(text);
    const percentiles = fieldsOf(stats[`latency_percentiles_usec_${name}`] ?? '');
    return {
      name: name.replace('|', ' ').toUpperCase(),
      calls: figureOf(fields.calls),
      totalMs: millisOf(fields.usec),
      meanMs: millisOf(fields.usec_per_call),
      p50Ms: millisOf(percentiles.p50),
      p99Ms: millisOf(percentiles.p99),
      p999Ms: millisOf(percentiles['p99.9']),
      rejected: figureOf(fields.rejected_calls),
      failed: figureOf(fields.failed_calls),
    };
  });
  const kept = commands.some(({ p50Ms, p99Ms, p999Ms }) => (p50Ms ?? p99Ms ?? p999Ms) !== null);
  return {
    commands: commands.sort((a, b) => (b.totalMs ?? 0) - (a.totalMs ?? 0)),
    percentiles: kept ? 'kept' : sections.has('latencystats') ? 'off' : 'unsupported',
  };
}

function eventOf(reply: Reply, address: string): LatencyEvents['events'][number] {
  const [event, seconds, latestMs, worstMs] = Array.isArray(reply) ? reply : [];
  const name = textOf(event);
  if (!name || typeof seconds !== 'number' || typeof latestMs !== 'number' || typeof worstMs !== 'number') {
    throw unexpectedReply('LATENCY LATEST', address);
  }
  return { name, time: seconds * 1000, latestMs, worstMs };
}

export async function latencyEventsOf(sender: Sender): Promise<LatencyEvents> {
  const [events, setting = null] = await sender.send([
    command('LATENCY', 'LATEST'),
    command('CONFIG', 'GET', THRESHOLD),
  ]);
  if (isError(events)) throw faultOf(events, 'LATENCY LATEST', sender.address);
  if (!Array.isArray(events)) throw unexpectedReply('LATENCY LATEST', sender.address);
  return {
    events: events.map((event) => eventOf(event, sender.address)).sort((a, b) => b.time - a.time),
    thresholdMs: figureOf(settingsOf(setting)[THRESHOLD]),
  };
}
