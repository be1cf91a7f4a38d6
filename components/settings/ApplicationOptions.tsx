import { NativeSelect, SimpleGrid } from '@mantine/core';
import type { ClusterDraft } from '@/lib/model/cluster-draft';
import { KeyLayoutName } from '@/lib/model/key-layout';
import { RoutingScheme, routedServersOf, routingClients, schemeOf } from '@/lib/model/routing';

const layoutLabels: Record<KeyLayoutName, string> = {
  drupal: 'Drupal',
  cakephp: 'CakePHP',
  laravel: 'Laravel',
  django: 'Django',
  rails: 'Rails',
  wordpress: 'WordPress',
  symfony: 'Symfony',
  spring: 'Spring',
  'php-sessions': 'PHP sessions',
  'model-method': 'Model__method-params',
  plain: 'Plain: no framework',
};
const layouts = [
  { value: '', label: 'Detect' },
  ...KeyLayoutName.options.map((value) => ({ value, label: layoutLabels[value] })),
];
const schemes = [
  { value: '', label: 'Not known' },
  ...RoutingScheme.options.map((value) => ({ value, label: routingClients[value] })),
];
const censuses = [
  { value: '', label: 'As in the settings' },
  { value: 'on', label: 'Paced by itself' },
  { value: 'off', label: 'Off' },
];
const intervals = ['1m', '5m', '15m', '1h'];

function censusChoiceOf(census: ClusterDraft['census']): string {
  if (typeof census === 'object') return census.every;
  return census === undefined ? '' : census ? 'on' : 'off';
}

function censusOf(choice: string): ClusterDraft['census'] {
  if (choice === 'on' || choice === 'off') return choice === 'on';
  return choice ? { every: choice } : undefined;
}

interface ApplicationOptionsProps {
  draft: ClusterDraft;
  change: (changes: Partial<ClusterDraft>) => void;
}

/** What the application does with the cluster, and how its keys are sampled. None of it affects the connection. */
export function ApplicationOptions({ draft, change }: ApplicationOptionsProps) {
  const servers = routedServersOf(draft.routing);
  const everies = new Set(typeof draft.census === 'object' ? [...intervals, draft.census.every] : intervals);
  return (
    <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="sm">
      <NativeSelect
        label="Key layout"
        description="How the application names keys"
        data={layouts}
        value={draft.keyLayout ?? ''}
        onChange={({ currentTarget }) => change({ keyLayout: KeyLayoutName.safeParse(currentTarget.value).data })}
      />
      <NativeSelect
        label="Routing"
        description="How its client chooses a server"
        data={schemes}
        value={schemeOf(draft.routing) ?? ''}
        onChange={({ currentTarget }) => {
          const scheme = RoutingScheme.safeParse(currentTarget.value).data;
          change({ routing: scheme && servers ? { scheme, servers } : scheme });
        }}
      />
      <NativeSelect
        label="Census"
        description="How often a small sample of the keys is read"
        data={[...censuses, ...[...everies].map((value) => ({ value, label: `Every ${value}` }))]}
        value={censusChoiceOf(draft.census)}
        onChange={({ currentTarget }) => change({ census: censusOf(currentTarget.value) })}
      />
    </SimpleGrid>
  );
}
