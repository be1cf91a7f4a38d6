import { TextInput } from '@mantine/core';
import { useUrlState } from '@/lib/client/use-url-state';

/** Sets `filter` in the URL, and goes back to the first page. */
export function ListFilter({ label }: { label: string }) {
  const [params, setUrl] = useUrlState();
  return (
    <TextInput
      type="search"
      size="xs"
      aria-label={label}
      placeholder={label}
      maxLength={200}
      defaultValue={params.get('filter') ?? ''}
      onChange={({ target }) => setUrl({ filter: target.value, page: null })}
    />
  );
}
