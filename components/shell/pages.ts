import { Bell, LayoutGrid, type LucideIcon, ScrollText, Settings } from 'lucide-react';
import { links } from '@/lib/client/links';
import type { Role } from '@/lib/model/access';

export interface Page {
  label: string;
  /** Other words that a reader may look for it by. */
  about: string;
  needs?: Role;
  /** Refuses a reader who is limited to some clusters. */
  everyCluster?: boolean;
}

export const globalPages: (Page & { href: string; icon: LucideIcon })[] = [
  { label: 'Fleet', about: 'The health of every cluster', href: links.fleet(), icon: LayoutGrid },
  { label: 'Alerts', about: 'Firing and resolved', href: links.alerts(), icon: Bell },
  { label: 'Audit', about: 'Who changed what', href: links.audit(), icon: ScrollText, needs: 'admin' },
  {
    label: 'Settings',
    about: 'Add a cluster, alert rules, channels',
    href: links.settings(),
    icon: Settings,
    needs: 'admin',
    everyCluster: true,
  },
];

/** `segments` are the parts of the path, after the cluster's id, that belong to a tab. */
export const clusterTabs: (Page & { link(cluster: string): string; segments: string[] })[] = [
  { label: 'Overview', about: 'Charts and nodes', link: links.cluster, segments: ['', 'nodes'] },
  { label: 'Keys', about: 'Browse, edit, delete by prefix', link: links.keys, segments: ['keys'], needs: 'inspector' },
  { label: 'Memory', about: 'Slabs and what fills them', link: links.memory, segments: ['memory'] },
  { label: 'Connections', about: 'Clients by host', link: links.connections, segments: ['connections'] },
  { label: 'Traffic', about: 'Hot keys, stampedes', link: links.traffic, segments: ['traffic'], needs: 'inspector' },
  { label: 'Advice', about: 'Findings, whether to buy more memory', link: links.advice, segments: ['advice'] },
  { label: 'Tools', about: 'Console, slow log, limits', link: links.tools, segments: ['tools'] },
  { label: 'Stats', about: 'Raw figures', link: links.stats, segments: ['stats'] },
];
