import { ConnectionsPage } from '@/components/connections/ConnectionsPage';

export const metadata = { title: 'Connections' };

export default function Page() {
  return <ConnectionsPage />;
}
