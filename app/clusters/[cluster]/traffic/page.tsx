import { Permitted } from '@/components/login/Permitted';
import { TrafficPage } from '@/components/traffic/TrafficPage';

export const metadata = { title: 'Traffic' };

export default function Page() {
  return (
    <Permitted needs="inspector" doing="Traffic names keys, so seeing it">
      <TrafficPage />
    </Permitted>
  );
}
