import { NotFound } from '@/components/shell/NotFound';

export default function Page() {
  return <NotFound title="There is no such page">Check the address, or start from the fleet.</NotFound>;
}
