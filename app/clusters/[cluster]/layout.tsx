import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { ClusterFrame } from '@/components/cluster/ClusterFrame';

export async function generateMetadata({ params }: { params: Promise<{ cluster: string }> }): Promise<Metadata> {
  const { cluster } = await params;
  return { title: { default: cluster, template: `%s · ${cluster} · Cachescope` } };
}

export default function ClusterLayout({ children }: { children: ReactNode }) {
  return <ClusterFrame>{children}</ClusterFrame>;
}
