import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { KeyDetail, type ValueQuery } from '@/lib/model/key-detail';
import type { MemberQuery } from '@/lib/model/member-detail';
import { api, apiUrl } from './api';

/** A key's value, or one member's. */
export type ValueSource = ValueQuery | MemberQuery;

const Reply = KeyDetail.pick({ value: true });
const routeOf = (cluster: string, query: ValueSource) => `/clusters/${cluster}/key${'ref' in query ? '/member' : ''}`;

export const useInnerValue = (cluster: string, query: ValueSource) =>
  useQuery({
    queryKey: ['key', cluster, query, 'inside'],
    queryFn: ({ signal }) => api(routeOf(cluster, query), Reply, { query, signal }),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
    gcTime: 0,
    retry: false,
  });

export const rawInnerUrl = (cluster: string, query: ValueSource) => apiUrl(`${routeOf(cluster, query)}/raw`, query);
