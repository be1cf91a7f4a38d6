import type { InsightsReply, Share } from '@/lib/model/insights';
import { NEVER_EXPIRES } from '@/lib/model/keys';
import { ratio } from '@/lib/model/metrics';
import type { KeyIndex } from '../index/key-index';
import { DELETED, FETCHED, NEVER_FETCHED } from '../index/segment';
import { visitRows } from '../index/visit-rows';
import { Tally } from '../namespaces/tally';
import { findDuplicates } from './duplicates';
import { HistogramTally, SIZE_STEPS, TIME_STEPS } from './histogram';

const LARGEST = 10;

export type Insights = Omit<InsightsReply, 'running' | 'partial' | 'pending'>;

const shareOf = (tally: Tally, known: number): Share => ({
  keys: tally.keys,
  bytes: known > 0 ? tally.amount().bytes : null,
  known,
  ratio: ratio(tally.keys, known),
});

export async function gatherInsights(index: KeyIndex): Promise<Insights> {
  const [total, neverRead, neverExpiring] = [new Tally(), new Tally(), new Tally()];
  const sizes = new HistogramTally(SIZE_STEPS);
  const [ttls, idle] = [new HistogramTally(TIME_STEPS), new HistogramTally(TIME_STEPS)];
  const nodes = index.nodeIds.map((id) => ({ id, tally: new Tally() }));
  const largest: { row: number; bytes: number }[] = [];
  const ageSec = index.tick();
  let [read, toBeat] = [0, -1];

  await visitRows(index, (segment, from, to, firstRow) => {
    for (let slot = from; slot < to; slot++) {
      const marks = segment.marks[slot] as number;
      if (marks & DELETED) continue;
      const bytes = segment.bytes[slot] as number;
      const ttl = segment.ttl[slot] as number;
      total.add(bytes);
      nodes[segment.nodes[slot] as number]?.tally.add(bytes);
      sizes.add(bytes, bytes);
      idle.add(segment.idle[slot] as number, bytes);
      if (ttl === NEVER_EXPIRES) neverExpiring.add(bytes);
      else ttls.add(ttl - ageSec, bytes);
      if (marks & NEVER_FETCHED) neverRead.add(bytes);
      if (marks & FETCHED) read++;
      if (bytes > toBeat) {
        largest.push({ row: firstRow + slot, bytes });
        largest.sort((a, b) => b.bytes - a.bytes).splice(LARGEST);
        toBeat = largest[LARGEST - 1]?.bytes ?? -1;
      }
    }
  });

  return {
    total: total.amount(),
    unsized: total.unsized,
    sizes: sizes.histogram(),
    ttls: ttls.histogram(),
    idle: idle.histogram(),
    neverRead: shareOf(neverRead, neverRead.keys + read),
    neverExpiring: shareOf(neverExpiring, total.keys - ttls.unknown),
    largest: largest.map(({ row }) => index.key(row)),
    nodes: nodes.map(({ id, tally }) => ({ id, ...tally.amount() })),
    duplicates: await findDuplicates(index),
  };
}
