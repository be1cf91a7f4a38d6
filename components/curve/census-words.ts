import { formatNear } from '@/components/ui/time';
import type { CensusCurve } from '@/lib/model/census-curve';
import { formatBytes, formatPercent } from '@/lib/model/units';
import { nameOfStep, type Size } from './sizes';

/** Less than this is within what the method can tell from nothing. */
const LEAST_GAIN = 0.005;

/** The answer in one sentence. */
export function summaryOf(sizes: Size[], { withheld }: CensusCurve): string {
  const known = (name: string) => sizes.find(({ step }) => nameOfStep(step) === name)?.hitRatio ?? null;
  const [today, double] = [known('Today'), known('Double')];
  if (today !== null && double !== null) {
    return double - today < LEAST_GAIN
      ? `Twice the memory would leave the hit ratio at about ${formatPercent(today)}.`
      : `Twice the memory would take the hit ratio from ${formatPercent(today)} to about ${formatPercent(double)}.`;
  }
  return withheld.some(({ learning }) => learning)
    ? 'Still learning what more memory would bring.'
    : 'The censuses cannot say what more memory would bring.';
}

/** Why sizes are withheld, and when they are expected, then the curve's own notes. Sizes with one reason share a note. */
export function notesOf({ withheld, notes }: CensusCurve): string[] {
  const reasons = new Set(withheld.map(({ reason }) => reason).filter((reason) => !notes.includes(reason)));
  const explained = [...reasons].map((reason) => {
    const sizes = withheld.filter((size) => size.reason === reason);
    const expected = sizes.flatMap(({ limitBytes, expectedAt }) =>
      expectedAt === null
        ? []
        : `${sizes.length > 1 ? `${formatBytes(limitBytes)} ` : 'it '}at about ${formatNear(expectedAt)}`,
    );
    const when = expected.length > 0 ? ` Expect ${expected.join(', and ')}.` : '';
    return `${sizes.map(({ limitBytes }) => formatBytes(limitBytes)).join(', ')}: ${reason}${when}`;
  });
  return [...explained, ...notes];
}
