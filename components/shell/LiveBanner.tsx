import { Button } from '@mantine/core';
import { useQueryClient } from '@tanstack/react-query';
import { useEffect, useRef } from 'react';
import { Notice } from '@/components/ui/Notice';
import { formatClock } from '@/components/ui/time';
import { setPaused, useLive } from '@/lib/client/live';
import classes from './shell.module.css';

/** Says so whenever the figures on the page stand still, and catches up once a lost stream is back. */
export function LiveBanner() {
  const link = useLive((live) => live.link);
  const paused = useLive((live) => live.paused);
  const time = useLive((live) => live.sample?.time);
  const queries = useQueryClient();
  const wasLost = useRef(false);
  useEffect(() => {
    if (link === 'open' && wasLost.current) void queries.invalidateQueries();
    // A stream does not say why it ended. If the login did, this leads to the login page.
    if (link === 'lost') void queries.invalidateQueries({ queryKey: ['session'] });
    wasLost.current = link === 'lost';
  }, [link, queries]);

  if (link !== 'lost' && !paused) return null;
  const asOf = time ? ` Figures are as of ${formatClock(time)}.` : '';
  const resume = (
    <Button size="compact-xs" variant="default" onClick={() => setPaused(false)}>
      Resume
    </Button>
  );
  return (
    <div className={classes.banner}>
      {link === 'lost' ? (
        <Notice tone="critical">Lost the connection to Cachescope.{asOf} Reconnecting…</Notice>
      ) : (
        <Notice action={resume}>Paused.{asOf} Alerts still arrive.</Notice>
      )}
    </div>
  );
}
