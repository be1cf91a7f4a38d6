import { NativeSelect } from '@mantine/core';
import { useUrlState } from '@/lib/client/use-url-state';
import { ReportFigures, type ReportQuery } from '@/lib/model/stats';
import { reportGroups, serverRows } from './report-rows';

const figures = Object.entries({ Server: serverRows, ...reportGroups }).map(([group, rows]) => ({
  group,
  items: rows.map(({ name, label }) => ({ value: name, label })),
}));
const orders = [
  { value: 'highest', label: 'Highest first' },
  { value: 'lowest', label: 'Lowest first' },
];

export function useReportOrder(): Pick<ReportQuery, 'sort' | 'order'> {
  const [params] = useUrlState();
  return {
    sort: ReportFigures.keyof().safeParse(params.get('sort')).data,
    order: params.get('order') === 'lowest' ? 'lowest' : 'highest',
  };
}

export function ReportOrder() {
  const [, setUrl] = useUrlState();
  const { sort, order } = useReportOrder();
  return (
    <>
      <NativeSelect
        aria-label="Sort nodes by"
        size="xs"
        value={sort ?? ''}
        data={[{ value: '', label: 'As listed' }, ...figures]}
        onChange={({ target }) => setUrl({ sort: target.value, page: null })}
      />
      {sort && (
        <NativeSelect
          aria-label="Order"
          size="xs"
          value={order}
          data={orders}
          onChange={({ target }) => setUrl({ order: target.value, page: null })}
        />
      )}
    </>
  );
}
