import { Skeleton, Text } from '@mantine/core';
import { Bell, LayoutGrid, ScrollText, Settings } from 'lucide-react';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import { AlertBadge } from '@/components/alerts/AlertBadge';
import { HealthIcon } from '@/components/cluster/Health';
import { links } from '@/lib/client/links';
import { useClusters } from '@/lib/client/use-clusters';
import { useOpenClusterId } from '@/lib/client/use-open-cluster';
import { Controls } from './Controls';
import classes from './shell.module.css';

export function SideBar({ onNavigate }: { onNavigate?: () => void }) {
  const path = usePathname();
  const open = useOpenClusterId();
  const clusters = useClusters();
  const to = (href: string, current = path === href) => ({
    href,
    className: classes.link,
    onClick: onNavigate,
    'aria-current': current ? ('page' as const) : undefined,
  });
  return (
    <>
      <nav aria-label="Main" className={classes.nav}>
        <Link {...to(links.fleet())}>
          <LayoutGrid size={16} aria-hidden />
          <span className={classes.name}>Fleet</span>
        </Link>
        <Link {...to(links.alerts())}>
          <Bell size={16} aria-hidden />
          <span className={classes.name}>Alerts</span>
          <AlertBadge />
        </Link>
        <Link {...to(links.audit())}>
          <ScrollText size={16} aria-hidden />
          <span className={classes.name}>Audit</span>
        </Link>
        <Link {...to(links.settings())}>
          <Settings size={16} aria-hidden />
          <span className={classes.name}>Settings</span>
        </Link>
        {clusters?.length !== 0 && <div className={classes.heading}>Clusters</div>}
        {!clusters && <Skeleton height={96} />}
        {clusters?.map(({ id, health, engine }) => (
          <Link key={id} title={id} {...to(links.cluster(id), id === open)}>
            <HealthIcon health={health} />
            <span className={classes.name}>{id}</span>
            <Text span size="xs" c="dimmed">
              {engine}
            </Text>
          </Link>
        ))}
      </nav>
      <Controls />
    </>
  );
}
