import { LoginPage } from '@/components/login/LoginPage';

export const metadata = { title: 'Log in' };

export default function Page() {
  return <LoginPage />;
}
