import { Anchor, Stack } from '@mantine/core';
import Link from 'next/link';
import { MovePages } from '@/components/tools/MovePages';
import { Empty } from '@/components/ui/Empty';
import { Facts } from '@/components/ui/Facts';
import { Loaded } from '@/components/ui/Loaded';
import { PartsBar } from '@/components/ui/PartsBar';
import { Section } from '@/components/ui/Section';
import { links } from '@/lib/client/links';
import { useCluster } from '@/lib/client/use-clusters';
import { useSlabs } from '@/lib/client/use-slabs';
import { useUrlState } from '@/lib/client/use-url-state';
import type { SlabsReply } from '@/lib/model/memory';
import { countOf, formatBytes } from '@/lib/model/units';
import { SlabMap } from './SlabMap';
import { SlabTable } from './SlabTable';
import { isEvicting, partsOf, unassignedBytes } from './slab-parts';

export function Slabs({ node }: { node: string }) {
  const cluster = useCluster();
  const [params, update] = useUrlState();
  const marked = Number(params.get('slab'));
  const keysLink = (slab: number) => links.keys(cluster.id, { node, slab });
  return (
    <Loaded query={useSlabs(cluster.id, node)} height={520}>
      {(reply) => (
        <Stack gap="md">
          <SlabTotals reply={reply} />
          <Section
            title="Pages by slab class"
            hint={describeEvictions(reply)}
            actions={
              <>
                {reply.slabs.some(({ id }) => id === marked) && (
                  <Anchor component={Link} href={keysLink(marked)} size="sm">
                    Keys in class {marked}
                  </Anchor>
                )}
                <MovePages at={{ cluster: cluster.id, node }} to={reply.slabs.find(isEvicting)?.id} />
              </>
            }
          >
            {reply.slabs.length === 0 ? (
              <Empty title="No pages yet">A class gets its first page when an item of its size is stored.</Empty>
            ) : (
              <Stack gap="md">
                <SlabMap slabs={reply.slabs} marked={marked} onMark={(slab) => update({ slab, node })} />
                <SlabTable slabs={reply.slabs} marked={marked} keysLink={keysLink} />
              </Stack>
            )}
          </Section>
        </Stack>
      )}
    </Loaded>
  );
}

function describeEvictions({ slabs }: SlabsReply): string {
  const evicting = slabs.filter(isEvicting).map(({ id }) => id);
  const rule =
    'Each column is a class, with its pages above and its chunk size below. A class evicts only its own items.';
  if (evicting.length > 0)
    return `${rule} Evicting now: ${evicting.length === 1 ? 'class' : 'classes'} ${evicting.join(', ')}.`;
  return slabs.some((slab) => slab.evictionsPerSec !== null) ? `${rule} None is evicting now.` : rule;
}

function SlabTotals({ reply }: { reply: SlabsReply }) {
  const { slabs, limitBytes } = reply;
  const parts = [
    ...partsOf(slabs),
    { label: 'Not yet assigned', amount: unassignedBytes(reply), fill: 'var(--sunken)', note: 'Any class can take it' },
  ];
  const pages = slabs.reduce((sum, slab) => sum + slab.pages, 0);
  const limit = limitBytes === null ? '' : `, with a limit of ${formatBytes(limitBytes)}`;
  return (
    <Section
      title="Where the memory is"
      hint={`${countOf(pages, 'page')} in ${countOf(slabs.length, 'class', 'classes')}${limit}.`}
    >
      <Stack gap="sm">
        <PartsBar parts={parts} height={20} />
        <Facts large facts={parts.map((part) => ({ ...part, value: formatBytes(part.amount) }))} />
      </Stack>
    </Section>
  );
}
