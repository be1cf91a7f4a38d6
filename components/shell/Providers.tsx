'use client';

import { MantineProvider } from '@mantine/core';
import { Notifications } from '@mantine/notifications';
import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { setNonce } from 'get-nonce';
import { type ReactNode, useState } from 'react';
import { theme } from '@/components/ui/theme';

// Cachescope is often on this machine, so the browser's idea of being offline says nothing about it.
const createQueries = () =>
  new QueryClient({
    defaultOptions: {
      queries: { retry: false, refetchOnWindowFocus: false, networkMode: 'always' },
      mutations: { networkMode: 'always' },
    },
  });

export function Providers({ nonce = '', children }: { nonce?: string; children: ReactNode }) {
  // A refresh renders the layout with a new nonce, while the document keeps the policy that it came with.
  const [styleNonce] = useState(() => {
    // For the scroll lock of modals and drawers.
    if (typeof document !== 'undefined') setNonce(nonce);
    return () => nonce;
  });
  const [queries] = useState(createQueries);
  return (
    <QueryClientProvider client={queries}>
      <MantineProvider theme={theme} defaultColorScheme="auto" getStyleNonce={styleNonce}>
        <Notifications position="bottom-right" limit={4} />
        {children}
      </MantineProvider>
    </QueryClientProvider>
  );
}
