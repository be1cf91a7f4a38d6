import { AlertPage } from '@/components/alerts/AlertPage';

export const metadata = { title: 'Alert' };

export default async function Page({ params }: { params: Promise<{ id: string }> }) {
  return <AlertPage id={(await params).id} />;
}
