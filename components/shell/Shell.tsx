'use client';

import { Burger, Drawer } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import Link from 'next/link';
import { usePathname } from 'next/navigation';
import { type ReactNode, useEffect } from 'react';
import { AlertBadge } from '@/components/alerts/AlertBadge';
import { AlertToasts } from '@/components/alerts/AlertToasts';
import { Palette } from '@/components/palette/Palette';
import { PaletteButton } from '@/components/palette/PaletteButton';
import { links } from '@/lib/client/links';
import { openStream } from '@/lib/client/live';
import { useOpenClusterId } from '@/lib/client/use-open-cluster';
import { Brand } from './Brand';
import { LiveBanner } from './LiveBanner';
import { SideBar } from './SideBar';
import { StorageNotice } from './StorageNotice';
import classes from './shell.module.css';

export function Shell({ children }: { children: ReactNode }) {
  return usePathname() === '/login' ? children : <Dashboard>{children}</Dashboard>;
}

function Dashboard({ children }: { children: ReactNode }) {
  const cluster = useOpenClusterId();
  const [menuOpen, menu] = useDisclosure();
  useEffect(() => openStream(cluster), [cluster]);
  return (
    <div className={classes.shell}>
      <a href="#content" className={classes.skip}>
        Skip to content
      </a>
      <aside className={classes.side}>
        <Brand />
        <PaletteButton />
        <SideBar />
      </aside>
      <header className={classes.top}>
        <Burger size="sm" opened={menuOpen} onClick={menu.toggle} aria-label="Menu" aria-expanded={menuOpen} />
        <Brand />
        <PaletteButton />
        <Link href={links.alerts()} className={classes.link}>
          Alerts <AlertBadge />
        </Link>
      </header>
      <Drawer
        opened={menuOpen}
        onClose={menu.close}
        size={280}
        title="Menu"
        closeButtonProps={{ 'aria-label': 'Close menu' }}
      >
        <SideBar onNavigate={menu.close} />
      </Drawer>
      <div className={classes.page}>
        <LiveBanner />
        <StorageNotice />
        <main id="content" tabIndex={-1} className={classes.main}>
          {children}
        </main>
      </div>
      <AlertToasts />
      <Palette />
    </div>
  );
}
