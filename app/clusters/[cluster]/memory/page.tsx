import { MemoryPage } from '@/components/memory/MemoryPage';

export const metadata = { title: 'Memory' };

export default function Page() {
  return <MemoryPage />;
}
