import { StatsPage } from '@/components/stats/StatsPage';

export const metadata = { title: 'Stats' };

export default function Page() {
  return <StatsPage />;
}
