import { FleetPage } from '@/components/overview/FleetPage';

// The layout's title template only applies to the segments below it.
export const metadata = { title: 'Fleet · Cachescope' };

export default function Page() {
  return <FleetPage />;
}
