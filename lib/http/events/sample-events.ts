import { type Actor, maySee } from '@/lib/model/access';
import { figuresOf, rosterOf } from '@/lib/model/brief-sample';
import { type Events, type EventsQuery, type Sample, wantsNodesOf } from '@/lib/model/events';

export const eventOf = <Name extends keyof Events>(name: Name, data: Events[Name]): Buffer =>
  Buffer.from(`event: ${name}\ndata: ${JSON.stringify(data)}\n\n`);

interface SampleEvents {
  /** To be sent first, unless the viewer has it already. */
  roster?: Buffer;
  round: Buffer;
}

/** Only a memo, which goes with its sample: another copy of this module would merely repeat the work. */
const written = new WeakMap<Sample, Map<string, SampleEvents>>();

/** A round as a viewer may see it and has asked for it. Viewers of the same view share the same bytes. */
export function sampleEvents(sample: Sample, actor: Actor, query: EventsQuery): SampleEvents {
  const visible = sample.clusters.filter(({ id }) => maySee(actor, id));
  const view = JSON.stringify([visible.map(({ id }) => id), query.nodes, query.metrics, query.node]);
  const views = written.get(sample) ?? new Map<string, SampleEvents>();
  const known = views.get(view);
  if (known) return known;
  const clusters = visible.map((cluster) => (wantsNodesOf(query, cluster.id) ? cluster : { ...cluster, nodes: [] }));
  const part = { ...sample, clusters };
  const events =
    query.metrics === undefined
      ? { round: eventOf('sample', part) }
      : { roster: eventOf('roster', rosterOf(part)), round: eventOf('figures', figuresOf(part, query)) };
  written.set(sample, views.set(view, events));
  return events;
}
