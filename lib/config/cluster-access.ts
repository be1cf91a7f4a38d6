import type { Access } from '@/lib/engines/endpoint';
import type { ClusterSettings } from './cluster-settings';

export function accessOf({ username, password, db, timeout, tls }: ClusterSettings): Access {
  if (!tls) return { username, password, db, timeoutMs: timeout };
  const { insecure, ...certificates } = tls;
  return { username, password, db, timeoutMs: timeout, tls: { ...certificates, rejectUnauthorized: !insecure } };
}
