import { hashKey, keepPreviousData, useQuery, useQueryClient } from '@tanstack/react-query';
import { useMemo } from 'react';
import type { KeyQuery } from '@/lib/model/keys';
import { MemberDetail, type MemberQuery } from '@/lib/model/member-detail';
import { type MemberChoice, MemberPage } from '@/lib/model/members';
import { api, apiUrl } from './api';
import { MemberSearch } from './member-search';

const READ_ONCE = { placeholderData: keepPreviousData, staleTime: Infinity, gcTime: 0, retry: false };

export function useMembers(cluster: string, query: KeyQuery, choice: MemberChoice, start: string | undefined) {
  const queries = useQueryClient();
  const queryKey = ['key', cluster, query, 'members', choice, start];
  const identity = hashKey(queryKey);
  // biome-ignore lint/correctness/useExhaustiveDependencies: each query has a search of its own
  const search = useMemo(() => new MemberSearch(start), [identity]);
  const reading = useQuery({
    queryKey,
    queryFn({ signal }) {
      const ask = (cursor: string | undefined) =>
        api(`/clusters/${cluster}/key/members`, MemberPage, { query: { ...query, ...choice, cursor }, signal });
      return choice.contains ? search.run(ask, (page) => queries.setQueryData(queryKey, page)) : ask(start);
    },
    ...READ_ONCE,
  });
  return {
    reading,
    stop() {
      search.stopped = true;
    },
    resume() {
      search.stopped = false;
      void reading.refetch();
    },
  };
}

export const useMember = (cluster: string, query: MemberQuery) =>
  useQuery({
    queryKey: ['key', cluster, query, 'member'],
    queryFn: ({ signal }) => api(`/clusters/${cluster}/key/member`, MemberDetail, { query, signal }),
    ...READ_ONCE,
  });

export const rawMemberUrl = (cluster: string, query: MemberQuery) =>
  apiUrl(`/clusters/${cluster}/key/member/raw`, query);
