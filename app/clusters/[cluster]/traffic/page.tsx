import { TrafficPage } from '@/components/traffic/TrafficPage';

export const metadata = { title: 'Traffic' };

export default function Page() {
  return <TrafficPage />;
}
