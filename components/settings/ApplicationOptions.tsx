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

interface ApplicationOptionsProps {
  draft: ClusterDraft;
  change: (changes: Partial<ClusterDraft>) => void;
}

/** What the application does with the cluster. None of it affects the connection. */
export function ApplicationOptions({ draft, change }: ApplicationOptionsProps) {
  const servers = routedServersOf(draft.routing);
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
    </SimpleGrid>
  );
}
