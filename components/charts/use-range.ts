import { useUrlState } from '@/lib/client/use-url-state';

const MINUTE = 60_000;
const usual = { id: '15m', label: '15 min', ms: 15 * MINUTE };

export const ranges = [
  { id: '5m', label: '5 min', ms: 5 * MINUTE },
  usual,
  { id: '1h', label: '1 h', ms: 60 * MINUTE },
  { id: '6h', label: '6 h', ms: 360 * MINUTE },
  { id: '24h', label: '24 h', ms: 1440 * MINUTE },
];

/** The time range that every chart on the page shares, kept in the URL. */
export function useRange() {
  const [params, update] = useUrlState();
  const range = ranges.find(({ id }) => id === params.get('range')) ?? usual;
  return [range, (id: string) => update({ range: id === usual.id ? null : id })] as const;
}
