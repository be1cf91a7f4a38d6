'use client';

import { Button } from '@mantine/core';
import { SearchX } from 'lucide-react';
import Link from 'next/link';
import type { ReactNode } from 'react';
import { Empty } from '@/components/ui/Empty';
import { links } from '@/lib/client/links';

export function NotFound({ title, children }: { title: string; children: ReactNode }) {
  const home = (
    <Button component={Link} href={links.fleet()} variant="default">
      Show the fleet
    </Button>
  );
  return (
    <Empty icon={SearchX} title={title} action={home}>
      {children}
    </Empty>
  );
}
