import { KeysPage } from '@/components/keys/KeysPage';

export const metadata = { title: 'Keys' };

export default function Page() {
  return <KeysPage />;
}
