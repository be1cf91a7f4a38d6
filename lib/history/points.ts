import { hitRatioOf, metricNames, type Point, ratio, sumKnown, unknownMetrics } from '@/lib/model/metrics';

function meanOf(points: Point[]): Point {
  const mean = { ...unknownMetrics, time: points.at(-1)?.time ?? 0 };
  for (const name of metricNames) {
    const known = points.map((point) => point[name]).filter((figure) => figure !== null);
    mean[name] = ratio(sumKnown(known), known.length);
  }
  // A busy second weighs more than a quiet one.
  return { ...mean, hitRatio: hitRatioOf(mean.hitsPerSec, mean.missesPerSec) };
}

/** One point for each step that has samples. */
export function coarsen(points: Point[], stepMs: number): Point[] {
  const steps = new Map<number, Point[]>();
  for (const point of points) {
    const step = Math.floor(point.time / stepMs);
    if (!steps.get(step)?.push(point)) steps.set(step, [point]);
  }
  return [...steps.values()].map(meanOf);
}

/** Puts a point without figures wherever samples are missing, so that no line is drawn across the gap. */
export function withGaps(points: Point[], stepMs: number): Point[] {
  return points.flatMap((point, at) => {
    const previous = points[at - 1];
    const missing = previous && point.time - previous.time > 2.5 * stepMs;
    return missing ? [{ ...unknownMetrics, time: previous.time + stepMs }, point] : [point];
  });
}
