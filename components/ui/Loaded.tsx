import { Button, Skeleton, Stack } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import { CircleSlash, Lock, OctagonAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { ApiError } from '@/lib/client/api';
import { Empty } from './Empty';
import { Notice } from './Notice';

export function Failure({ error, retry }: { error: Error; retry?: () => void }) {
  const code = error instanceof ApiError ? error.code : 'internal';
  if (code === 'forbidden' || code === 'denied') {
    return (
      <Empty icon={Lock} title="Not permitted">
        {error.message}
      </Empty>
    );
  }
  if (code === 'unsupported') {
    return (
      <Empty icon={CircleSlash} title="Not available here">
        {error.message}
      </Empty>
    );
  }
  const again = retry && (
    <Button size="xs" variant="default" onClick={retry}>
      Try again
    </Button>
  );
  return (
    <Empty icon={OctagonAlert} title="Could not load this" action={again}>
      {error.message}
    </Empty>
  );
}

interface LoadedProps<Data> {
  query: UseQueryResult<Data>;
  /** Of the skeleton: about what the content will take, so that nothing jumps. */
  height: number;
  children: (data: Data) => ReactNode;
}

/** Gives a query its loading, not-permitted, error and stale states. */
export function Loaded<Data>({ query, height, children }: LoadedProps<Data>) {
  const { data, error } = query;
  if (data === undefined) {
    if (error) return <Failure error={error} retry={() => void query.refetch()} />;
    return <Skeleton height={height} role="status" aria-label="Loading" />;
  }
  return (
    <Stack gap="sm">
      {error && (
        <Notice tone="warning">
          As of {new Date(query.dataUpdatedAt).toLocaleTimeString()}. {error.message}
        </Notice>
      )}
      {children(data)}
    </Stack>
  );
}
