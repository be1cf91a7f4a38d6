import { Stack } from '@mantine/core';
import { CoverageNotice } from '@/components/keyspace/CoverageNotice';
import classes from '@/components/keyspace/keyspace.module.css';
import { Loaded } from '@/components/ui/Loaded';
import { useRouting } from '@/lib/client/use-placement';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Job } from '@/lib/model/job';
import { RoutingScheme } from '@/lib/model/routing';
import { FindNode } from './FindNode';
import { MisplacedKeys } from './MisplacedKeys';
import { ResizeForecast } from './ResizeForecast';
import { SchemeFits } from './SchemeFits';

/** A scan of a pool beside where the application's client would put its keys. */
export function Placement({ scan, db }: { scan: Job; db: number | undefined }) {
  const [params] = useUrlState();
  const chosen = RoutingScheme.safeParse(params.get('scheme')).data;
  return (
    <Loaded query={useRouting(scan)} height={420}>
      {(routing) => {
        const scheme = chosen ?? routing.configured ?? routing.suggested;
        return (
          <Stack>
            <CoverageNotice coverage={{ ...routing, unsized: 0 }} />
            <div className={classes.cards}>
              <SchemeFits routing={routing} scheme={scheme} />
              {scheme && (
                <Stack flex="1 1 max(40%, 22rem)" miw={0}>
                  <FindNode scheme={scheme} db={db} />
                  <ResizeForecast scan={scan} scheme={scheme} servers={routing.servers} />
                </Stack>
              )}
            </div>
            {scheme && <MisplacedKeys scan={scan} scheme={scheme} db={db} />}
          </Stack>
        );
      }}
    </Loaded>
  );
}
