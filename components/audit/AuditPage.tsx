'use client';

import { Button, Group, Stack, Text, Title } from '@mantine/core';
import { ChevronRight, ChevronsLeft, Download, RefreshCw, ScrollText, Search } from 'lucide-react';
import { Permitted } from '@/components/login/Permitted';
import { Empty } from '@/components/ui/Empty';
import { Loaded } from '@/components/ui/Loaded';
import { Section } from '@/components/ui/Section';
import { auditCsvUrl, useAudit } from '@/lib/client/use-audit';
import { useSession } from '@/lib/client/use-session';
import { useUrlState } from '@/lib/client/use-url-state';
import { AuditFilter } from '@/lib/model/audit';
import { formatDuration } from '@/lib/model/units';
import { AuditFilters, type Filters } from './AuditFilters';
import { AuditTable } from './AuditTable';

const filterNames = AuditFilter.keyof().options;
const button = { size: 'xs', variant: 'default' } as const;

function Entries() {
  const clusters = useSession().data?.actor.clusters;
  const [params, update] = useUrlState();
  const filters: Filters = Object.fromEntries(filterNames.map((name) => [name, params.get(name) || undefined]));
  const filtered = Object.values(filters).some(Boolean);
  const before = params.get('before') || null;
  const query = useAudit({ ...filters, before });
  const clear = () => update(Object.fromEntries([...filterNames, 'before'].map((name) => [name, null])), 'push');
  const turnTo = (id: number | null) => {
    update({ before: id }, 'push');
    window.scrollTo(0, 0);
  };
  const hint = [
    'Latest first, in your time zone.',
    query.data && `Kept for ${formatDuration(query.data.retentionMs / 1000)}.`,
    clusters && `You see only those of ${clusters.join(', ')}.`,
  ];
  const actions = (
    <>
      {filtered && (
        <Button size="xs" variant="subtle" onClick={clear}>
          Clear filters
        </Button>
      )}
      <Button {...button} leftSection={<RefreshCw size={14} />} onClick={() => void query.refetch()}>
        Refresh
      </Button>
      {!query.error && (
        <Button {...button} component="a" href={auditCsvUrl(filters)} download leftSection={<Download size={14} />}>
          Export CSV
        </Button>
      )}
    </>
  );
  const nothing = filtered ? (
    <Empty icon={Search} title="None match the filters" />
  ) : (
    <Empty icon={ScrollText} title={before ? 'No older entries' : 'Nothing is recorded yet'} />
  );
  return (
    <>
      <AuditFilters filters={filters} onChange={(changes) => update({ ...changes, before: null })} />
      <Section title="Entries" hint={hint.filter(Boolean).join(' ')} actions={actions}>
        <Loaded query={query} height={360}>
          {({ entries, next }) => (
            <>
              {entries.length > 0 ? <AuditTable entries={entries} stale={query.isPlaceholderData} /> : nothing}
              {(before !== null || next !== null) && (
                <Group justify="flex-end" gap="xs">
                  <Button
                    {...button}
                    leftSection={<ChevronsLeft size={14} />}
                    disabled={!before}
                    onClick={() => turnTo(null)}
                  >
                    Latest
                  </Button>
                  <Button
                    {...button}
                    rightSection={<ChevronRight size={14} />}
                    disabled={next === null || query.isPlaceholderData}
                    onClick={() => turnTo(next)}
                  >
                    Older
                  </Button>
                </Group>
              )}
            </>
          )}
        </Loaded>
      </Section>
    </>
  );
}

export function AuditPage() {
  return (
    <Stack>
      <div>
        <Title order={1}>Audit log</Title>
        <Text size="sm" c="dimmed">
          Who changed, viewed or exported what, and who was refused. It holds no values and no secrets.
        </Text>
      </div>
      <Permitted needs="admin" doing="Reading the audit log">
        <Entries />
      </Permitted>
    </Stack>
  );
}
