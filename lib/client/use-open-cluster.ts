import { useParams } from 'next/navigation';

/** The id of the cluster in the page's address; '' outside a cluster. */
export const useOpenClusterId = (): string => useParams<{ cluster?: string }>().cluster ?? '';
