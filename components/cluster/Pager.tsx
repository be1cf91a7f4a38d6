import { Group, Pagination, Text } from '@mantine/core';
import { useUrlState } from '@/lib/client/use-url-state';
import { countOf, formatCount } from '@/lib/model/units';

/** Where the page that the URL names begins, within a list of `count`. */
export function usePageStart(size: number, count = Number.MAX_SAFE_INTEGER): number {
  const asked = Math.floor(Number(useUrlState()[0].get('page'))) || 1;
  return size * Math.max(0, Math.min(asked, Math.ceil(count / size)) - 1);
}

export function Pager({ size, count, noun }: { size: number; count: number; noun: string }) {
  const [, setUrl] = useUrlState();
  const start = usePageStart(size, count);
  if (count <= size && count > 0) return null;
  return (
    <Group justify="space-between" mt="sm" gap="xs">
      <Text size="xs" c="dimmed">
        {count
          ? `${formatCount(start + 1)} to ${formatCount(Math.min(count, start + size))} of ${countOf(count, noun)}`
          : `No ${noun} matches.`}
      </Text>
      <Pagination
        size="sm"
        total={Math.ceil(count / size)}
        value={start / size + 1}
        onChange={(page) => setUrl({ page: page > 1 ? page : null })}
        getControlProps={(control) => ({ 'aria-label': `${control === 'next' ? 'Next' : 'Previous'} page` })}
      />
    </Group>
  );
}
