import { KeysPage } from '@/components/keys/KeysPage';
import { Permitted } from '@/components/login/Permitted';

export const metadata = { title: 'Keys' };

export default function Page() {
  return (
    <Permitted needs="inspector" doing="Seeing keys and values">
      <KeysPage />
    </Permitted>
  );
}
