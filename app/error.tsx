'use client';

import { Button } from '@mantine/core';
import { OctagonAlert } from 'lucide-react';
import { Empty } from '@/components/ui/Empty';

export default function ErrorPage() {
  const reload = (
    <Button variant="default" onClick={() => window.location.reload()}>
      Reload
    </Button>
  );
  return (
    <Empty icon={OctagonAlert} title="This page could not be drawn" action={reload}>
      Monitoring and alerts run on the server and do not depend on this page.
    </Empty>
  );
}
