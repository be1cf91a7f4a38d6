import { AlertsPage } from '@/components/alerts/AlertsPage';

export const metadata = { title: 'Alerts' };

export default function Page() {
  return <AlertsPage />;
}
