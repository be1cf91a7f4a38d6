import { ToolsPage } from '@/components/tools/ToolsPage';

export const metadata = { title: 'Tools' };

export default function Page() {
  return <ToolsPage />;
}
