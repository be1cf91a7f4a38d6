import { Anchor, Stack, Text } from '@mantine/core';
import { useFocusReturn } from '@mantine/hooks';
import { useState } from 'react';
import { DeleteMatchDialog } from '@/components/bulk/DeleteMatchDialog';
import { useSample } from '@/components/keyspace/use-sample';
import { Notice } from '@/components/ui/Notice';
import { links } from '@/lib/client/links';
import { useCluster } from '@/lib/client/use-clusters';
import { useFrameworks } from '@/lib/client/use-frameworks';
import { useWhyNotChange } from '@/lib/client/use-session';
import { useUrlState } from '@/lib/client/use-url-state';
import type { Job } from '@/lib/model/job';
import { ApplicationCard, type Clearing } from './ApplicationCard';
import { ClearGroupDialog } from './ClearGroupDialog';
import classes from './frameworks.module.css';

const FIRST_APPLICATIONS = 6;

/** The applications whose keys a scan found. Most caches have none, so it takes no room until there are some. */
export function Frameworks({ scan, db }: { scan: Job; db: number | undefined }) {
  const cluster = useCluster();
  const whyNot = useWhyNotChange(cluster);
  const [params] = useUrlState();
  const { data, error } = useFrameworks(scan);
  const sample = useSample();
  const [all, setAll] = useState(false);
  const [clearing, setClearing] = useState<Clearing | null>(null);
  useFocusReturn({ opened: clearing !== null });
  const close = () => setClearing(null);
  const { applications = [], gaps = [], setting } = data ?? {};
  return (
    <>
      {error && <Notice tone="warning">Frameworks could not be detected. {error.message}</Notice>}
      {applications.length > 0 && (
        <Stack gap={6} mt="sm">
          <Text size="xs" c="dimmed">
            {setting ? "Grouped by the cluster's keyLayout." : 'Frameworks, detected from the keys.'} {gaps.join(' ')}
            {sample && " The sample may miss small bins and most of CakePHP's groups. Clear acts on the whole cache."}
          </Text>
          <div className={classes.cards}>
            {(all ? applications : applications.slice(0, FIRST_APPLICATIONS)).map((application) => (
              <ApplicationCard
                key={`${application.framework} ${application.glob ?? application.prefix}`}
                application={application}
                whyNot={whyNot}
                inside={applications.find(
                  ({ framework, prefix }) =>
                    framework !== application.framework && prefix.startsWith(application.prefix),
                )}
                listLink={({ prefix, glob }) =>
                  links.keys(cluster.id, {
                    q: glob ?? prefix,
                    by: glob ? 'glob' : 'prefix',
                    db,
                    only: params.get('only'),
                  })
                }
                onClear={setClearing}
              />
            ))}
          </div>
          {applications.length > FIRST_APPLICATIONS && (
            <Anchor component="button" size="xs" ta="start" aria-expanded={all} onClick={() => setAll(!all)}>
              {all ? 'Show fewer' : `Show all ${applications.length} prefixes`}
            </Anchor>
          )}
        </Stack>
      )}
      {clearing &&
        ('match' in clearing ? (
          <DeleteMatchDialog match={clearing.match} db={db} onClose={close} />
        ) : (
          <ClearGroupDialog target={{ ...clearing, db }} onClose={close} />
        ))}
    </>
  );
}
