import type { Size } from './sizes';

export interface Needed extends Required<Pick<Size, 'limitBytes' | 'step' | 'gains'>> {
  hitRatio: number;
  /** `at-most`: nothing is known of the sizes just below. `out-of-reach`: this is the largest that is known. */
  kind: 'about' | 'at-most' | 'out-of-reach';
}

const gainOf = ({ gains }: Size, namespace: string) =>
  gains?.find((gain) => gain.namespace === namespace)?.hitRatio ?? 0;

/** The least memory that reaches a hit ratio, read off the curve as it is drawn. It never looks past a supported size. */
export function memoryFor(sizes: Size[], target: number): Needed | null {
  const at = sizes.findIndex(({ hitRatio }) => hitRatio !== null && hitRatio >= target);
  const above = sizes[at] ?? sizes.findLast(({ hitRatio }) => hitRatio !== null);
  if (above?.hitRatio == null) return null;
  const { limitBytes, step, hitRatio, gains = [] } = above;
  const below = sizes[at - 1];
  if (below?.hitRatio == null) return { kind: at < 0 ? 'out-of-reach' : 'at-most', limitBytes, step, hitRatio, gains };

  const share = (target - below.hitRatio) / (hitRatio - below.hitRatio);
  const between = (low: number, high: number) => low + share * (high - low);
  return {
    kind: 'about',
    limitBytes: 2 ** between(Math.log2(below.limitBytes), Math.log2(limitBytes)),
    step: between(below.step, step),
    hitRatio: target,
    gains: gains
      .map(({ namespace, hitRatio }) => ({ namespace, hitRatio: between(gainOf(below, namespace), hitRatio) }))
      .sort((a, b) => b.hitRatio - a.hitRatio),
  };
}
