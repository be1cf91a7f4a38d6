import { Skeleton, Text } from '@mantine/core';
import { Plus } from 'lucide-react';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import { AlertBadge } from '@/components/alerts/AlertBadge';
import { HealthIcon } from '@/components/cluster/Health';
import { useHeldOrder } from '@/components/cluster/use-held-order';
import { worstFirst } from '@/components/cluster/worst-first';
import { links } from '@/lib/client/links';
import { useClusters } from '@/lib/client/use-clusters';
import { useOpenClusterId } from '@/lib/client/use-open-cluster';
import { useWhyNotAdminister } from '@/lib/client/use-session';
import { Controls } from './Controls';
import { globalPages } from './pages';
import classes from './shell.module.css';

/** A list this short is all in view, so it keeps the order of the settings. */
const MOST_UNSORTED = 8;

export function SideBar({ onNavigate }: { onNavigate?: () => void }) {
  const path = usePathname();
  const open = useOpenClusterId();
  const clusters = useClusters();
  const mayAdd = useWhyNotAdminister() === null;
  const all = clusters ?? [];
  const many = all.length > MOST_UNSORTED;
  const [listed, handlers] = useHeldOrder(many ? worstFirst(all) : all, ({ id }) => id);
  const to = (href: string, current = path === href) => ({
    href,
    className: classes.link,
    onClick: onNavigate,
    'aria-current': current ? ('page' as const) : undefined,
  });
  return (
    <>
      <nav aria-label="Main" className={classes.nav} {...handlers}>
        {globalPages.map(({ label, href, icon: Icon }) => (
          <Link key={href} {...to(href)}>
            <Icon size={16} aria-hidden />
            <span className={classes.name}>{label}</span>
            {href === links.alerts() && <AlertBadge />}
          </Link>
        ))}
        {clusters?.length !== 0 && <div className={classes.heading}>Clusters{many && ', worst first'}</div>}
        {!clusters && <Skeleton height={96} />}
        {listed.map(({ id, health, engine }) => (
          <Link key={id} title={id} {...to(links.cluster(id), id === open)}>
            <HealthIcon health={health} />
            <span className={classes.name}>{id}</span>
            <Text span size="xs" c="dimmed">
              {engine}
            </Text>
          </Link>
        ))}
        {all.length > 0 && mayAdd && (
          <Link {...to(links.settings(), false)} data-quiet>
            <Plus size={16} aria-hidden />
            <span className={classes.name}>Add a cluster</span>
          </Link>
        )}
      </nav>
      <Controls />
    </>
  );
}
