import { AdvicePage } from '@/components/advice/AdvicePage';

export const metadata = { title: 'Advice' };

export default function Page() {
  return <AdvicePage />;
}
