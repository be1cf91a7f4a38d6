import { Button, Group, Menu, Text } from '@mantine/core';
import { useFocusReturn } from '@mantine/hooks';
import { ChevronDown, Download, Trash2 } from 'lucide-react';
import { useState } from 'react';
import { listingCostOf } from '@/components/keys/scan-cost';
import { useSample } from '@/components/keyspace/use-sample';
import { GuardedButton } from '@/components/ui/GuardedButton';
import { apiUrl } from '@/lib/client/api';
import { useCluster } from '@/lib/client/use-clusters';
import type { KeysFilter } from '@/lib/client/use-scan-keys';
import { useWhyNotChange } from '@/lib/client/use-session';
import type { Node } from '@/lib/model/cluster';
import type { Job } from '@/lib/model/job';
import type { Match } from '@/lib/model/keys';
import { DeleteMatchDialog } from './DeleteMatchDialog';
import { ExportWarnings } from './ExportWarnings';
import { staysWithin } from './match-scope';

interface MatchActionsProps {
  match: Match | null;
  db: number | undefined;
  scan: Job;
  filter: KeysFilter;
  /** The prefix that the scan itself is limited to. */
  only?: string;
}

/** A browser shows no reason for a download that is refused, so the menu gives it beforehand. */
function whyNotExport(nodes: Node[]): string | null {
  const unlisted = nodes.find(
    ({ role, status, capabilities }) => role === 'primary' && (status === 'down' || !capabilities.keys.available),
  );
  return unlisted ? `The keys of ${unlisted.address} cannot be listed.` : null;
}

function DownloadItem({
  title,
  note,
  href,
  whyNot,
  onClick,
}: {
  title: string;
  note: string;
  href: string;
  whyNot: string | null;
  onClick?: () => void;
}) {
  return (
    <Menu.Item component="a" href={whyNot ? undefined : href} download disabled={whyNot !== null} onClick={onClick}>
      {title}
      <Text size="xs" c="dimmed">
        {whyNot ?? note}
      </Text>
    </Menu.Item>
  );
}

export function MatchActions({ match, db, scan, filter, only }: MatchActionsProps) {
  const cluster = useCluster();
  const whyNotChange = useWhyNotChange(cluster);
  const sample = useSample();
  const reach = sample
    ? `The whole cache, not the sample: it ${listingCostOf(sample.cost)}, then the values. It`
    : 'Read afresh, and';
  const [deleting, setDeleting] = useState<Match | null>(null);
  const [exporting, setExporting] = useState(false);
  useFocusReturn({ opened: deleting !== null });
  const beyondScan = !!only && !(match && staysWithin(match, only));
  const narrowed =
    beyondScan ||
    Object.entries(filter).some(
      ([name, value]) => name !== 'sort' && value !== undefined && value !== '' && !(match && name in match),
    );
  const wider =
    'This goes by one name match alone, so it would delete more than you see. Clear the other filters first.';
  return (
    <Group gap="xs">
      {match && (
        <GuardedButton
          size="compact-xs"
          variant="default"
          leftSection={<Trash2 size={12} aria-hidden />}
          whyNot={whyNotChange ?? (narrowed ? wider : null)}
          onClick={() => setDeleting(match)}
        >
          Delete matching…
        </GuardedButton>
      )}
      <Menu position="bottom-end" width={300} shadow="md">
        <Menu.Target>
          <Button
            size="compact-xs"
            variant="default"
            leftSection={<Download size={12} aria-hidden />}
            rightSection={<ChevronDown size={12} aria-hidden />}
          >
            Export
          </Button>
        </Menu.Target>
        <Menu.Dropdown>
          <DownloadItem
            title={`${match ? 'Matching' : 'All'} keys with values (JSON Lines)`}
            note={`${reach} can be imported.${narrowed ? ' The other filters do not apply.' : ''}`}
            href={apiUrl(`/clusters/${cluster.id}/export`, { ...match, db })}
            whyNot={whyNotExport(cluster.nodes)}
            onClick={() => setExporting(true)}
          />
          <DownloadItem
            title={sample ? 'This sample (CSV)' : 'This list (CSV)'}
            note={`Names, sizes and TTLs${sample ? ' of the sampled keys alone' : ''}, as filtered and sorted.`}
            href={apiUrl(`/scans/${scan.id}/keys.csv`, filter)}
            whyNot={scan.state === 'running' ? 'Wait for the scan to end.' : null}
          />
        </Menu.Dropdown>
      </Menu>
      {exporting && <ExportWarnings cluster={cluster.id} onEnd={() => setExporting(false)} />}
      {deleting && <DeleteMatchDialog match={deleting} db={db} onClose={() => setDeleting(null)} />}
    </Group>
  );
}
