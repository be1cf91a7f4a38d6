import type { EventsQuery, Figures, Roster, Sample } from './events';
import { type Figure, type MetricName, metricNames, unknownMetrics } from './metrics';

/** A sample as two events: a roster that seldom changes, and only the figures that a page shows. */

function namesByNode({ metrics = '', node }: EventsQuery): (id: string) => MetricName[] {
  const asked = metrics.split(',').flatMap((name) => metricNames.filter((known) => known === name));
  const whole = new Set(node?.split(','));
  return (id) => (whole.has(id) ? metricNames : asked);
}

/** Six digits are more than any page shows, and a third of the text. Counts stay exact. */
const rounded = (figure: Figure) =>
  figure === null || Number.isInteger(figure) ? figure : Number(figure.toPrecision(6));

export function rosterOf({ clusters }: Sample): Roster {
  const places = new Map<string, number>();
  const distinct: Roster['capabilities'] = [];
  const nodes = clusters.map((cluster) =>
    cluster.nodes.map(({ sampledAt: _at, metrics: _metrics, capabilities, ...node }) => {
      const text = JSON.stringify(capabilities);
      const place = places.get(text) ?? distinct.push(capabilities) - 1;
      places.set(text, place);
      return { ...node, capabilities: place };
    }),
  );
  return { capabilities: distinct, nodes };
}

export function figuresOf(sample: Sample, query: EventsQuery): Figures {
  const namesOf = namesByNode(query);
  return {
    ...sample,
    clusters: sample.clusters.map((cluster) => ({
      ...cluster,
      nodes: cluster.nodes.map(({ id, metrics }) => metrics && namesOf(id).map((name) => rounded(metrics[name]))),
    })),
  };
}

/** What was not asked for is unknown. */
export function sampleOf(figures: Figures, roster: Roster, query: EventsQuery): Sample {
  const namesOf = namesByNode(query);
  const metricsOf = (id: string, row: Figure[]) => {
    const metrics = { ...unknownMetrics };
    for (const [at, name] of namesOf(id).entries()) metrics[name] = row[at] ?? null;
    return metrics;
  };
  return {
    ...figures,
    clusters: figures.clusters.map((cluster, index) => ({
      ...cluster,
      nodes: (roster.nodes[index] ?? []).map((node, at) => {
        const [row, capabilities] = [cluster.nodes[at], roster.capabilities[node.capabilities]];
        if (!capabilities) throw new Error(`The roster has no capabilities for ${node.address}.`);
        return { ...node, capabilities, sampledAt: null, metrics: row ? metricsOf(node.id, row) : null };
      }),
    })),
  };
}
