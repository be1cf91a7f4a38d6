import { Checkbox, Group, MultiSelect, NumberInput, SegmentedControl, Select } from '@mantine/core';
import { useState } from 'react';
import { keysViewOf } from '@/components/keys/keys-view';
import { Confirmation } from '@/components/ui/Confirmation';
import { Notice } from '@/components/ui/Notice';
import { useCluster } from '@/lib/client/use-clusters';
import { useDatabases } from '@/lib/client/use-databases';
import { useEarlierFlushes, type useFlush } from '@/lib/client/use-removal';
import { useUrlState } from '@/lib/client/use-url-state';
import { revives } from '@/lib/model/flush';
import { FlushRequest } from '@/lib/model/keys';
import { countOf } from '@/lib/model/units';
import { AlsoHeld } from './AlsoHeld';
import { FlushWarnings } from './FlushWarnings';
import { describeLoss } from './flush-plan';

interface FlushFormProps {
  start: ReturnType<typeof useFlush>['start'];
  onCancel: () => void;
}

export function FlushForm({ start, onCancel }: FlushFormProps) {
  const cluster = useCluster();
  const listing = useDatabases(cluster);
  const [chosen, setChosen] = useState<string[] | null>(null);
  // Someone who is browsing one database expects to flush that one.
  const browsedDb = keysViewOf(useUrlState()[0]).db;
  const [chosenDb, setChosenDb] = useState(listing.isEnabled && browsedDb !== undefined ? String(browsedDb) : null);
  const [delay, setDelay] = useState<string | number>('');
  const [force, setForce] = useState(false);

  const primaries = cluster.nodes.filter((node) => node.role === 'primary');
  const nodes = primaries.filter((node) => chosen?.includes(node.id) ?? true);
  const reachable = nodes.filter((node) => node.status === 'up');
  const unable = nodes.filter((node) => node.status === 'down' || !node.capabilities.flush.available);
  const canDelay = reachable.length > 0 && reachable.every((node) => node.capabilities.delayedFlush.available);
  const delaySec = canDelay ? Number(delay) : 0;
  const flushes = useEarlierFlushes(cluster.id, canDelay);
  const earlier = flushes.data?.nodes.filter(({ id }) => nodes.some((node) => node.id === id)) ?? [];
  const wouldRevive = earlier.some((node) => revives(node, delaySec));

  // A cluster that names a database of its own shares its server, so it is flushed one database at a time.
  const { databases = [], defaultDb = 0, confined } = listing.data ?? {};
  const db = chosenDb ?? (confined ? String(defaultDb) : 'all');
  const database = db === 'all' ? undefined : databases.find((each) => String(each.db) === db);
  const request = {
    nodes: chosen ?? undefined,
    db: db === 'all' ? undefined : Number(db),
    delaySec: delaySec || undefined,
    force: (wouldRevive && force) || undefined,
  };
  const ready = nodes.length > 0 && !listing.isLoading && (db === 'all' || database !== undefined);
  const delayIsValid = FlushRequest.shape.delaySec.safeParse(delaySec).success;

  return (
    <Confirmation
      phrase={cluster.id}
      action={
        database ? `Flush database ${database.db}` : chosen ? `Flush ${countOf(nodes.length, 'node')}` : 'Flush cluster'
      }
      disabled={!ready || !delayIsValid || flushes.isLoading || (wouldRevive && !force)}
      request={start}
      onConfirm={(confirm) => start.mutate({ ...request, confirm })}
      onCancel={onCancel}
    >
      {primaries.length > 1 && (
        <SegmentedControl
          aria-label="What to flush"
          data={[
            { value: 'cluster', label: 'Whole cluster' },
            { value: 'nodes', label: 'Chosen nodes' },
          ]}
          value={chosen ? 'nodes' : 'cluster'}
          onChange={(scope) => setChosen(scope === 'nodes' ? [] : null)}
        />
      )}
      {chosen && (
        <MultiSelect
          label="Nodes"
          placeholder="Choose nodes"
          searchable
          hidePickedOptions
          data={primaries.map(({ id, address }) => ({ value: id, label: address }))}
          value={chosen}
          onChange={setChosen}
        />
      )}
      {(listing.data || canDelay) && (
        <Group grow align="flex-start">
          {listing.data && (
            <Select
              label="Database"
              allowDeselect={false}
              data={[
                ...(confined ? [] : [{ value: 'all', label: 'All databases' }]),
                ...databases.map(({ db, keys }) => ({
                  value: String(db),
                  label: `Database ${db} (${countOf(keys, 'key')})`,
                })),
              ]}
              value={db}
              onChange={setChosenDb}
            />
          )}
          {canDelay && (
            <NumberInput
              label="Delay in seconds"
              placeholder="None: flush now"
              allowNegative={false}
              allowDecimal={false}
              hideControls
              value={delay}
              onChange={setDelay}
              error={!delayIsValid && 'A delay is at most 30 days.'}
            />
          )}
        </Group>
      )}
      {listing.error && <Notice>The databases could not be listed. {listing.error.message}</Notice>}
      {ready && (
        <Notice tone="warning">
          <strong>
            {describeLoss({ nodes, whole: nodes.length === primaries.length, database, databases, delaySec })}
          </strong>{' '}
          This cannot be undone, and reads will miss until the cache has filled again.
        </Notice>
      )}
      {ready && <AlsoHeld nodes={nodes} db={request.db} />}
      <FlushWarnings nodes={nodes} earlier={earlier} delaySec={delaySec} />
      {wouldRevive && (
        <Checkbox
          label="Go ahead, although flushed keys may come back"
          checked={force}
          onChange={({ currentTarget }) => setForce(currentTarget.checked)}
        />
      )}
      {unable.length > 0 && (
        <Notice>
          {unable.map((node) => (
            <div key={node.id}>
              {node.address} will be tried, but is likely to fail.{' '}
              {node.error?.message ?? node.capabilities.flush.reason}
            </div>
          ))}
        </Notice>
      )}
    </Confirmation>
  );
}
