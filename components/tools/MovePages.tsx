import { NumberInput, Select, SimpleGrid, Text } from '@mantine/core';
import { useState } from 'react';
import { Loaded } from '@/components/ui/Loaded';
import { Notice } from '@/components/ui/Notice';
import { useSlabs } from '@/lib/client/use-slabs';
import type { NodePlace } from '@/lib/client/use-tools';
import type { Slab } from '@/lib/model/memory';
import { MAX_PAGES } from '@/lib/model/tools';
import { countOf, formatBytes } from '@/lib/model/units';
import { ChangeForm, type FormProps } from './ChangeForm';
import { ToolButton } from './ToolButton';

interface Suggestion {
  from?: number;
  to?: number;
  pages?: number;
}

export function MovePages({ at, primary, ...suggestion }: Suggestion & { at: NodePlace; primary?: boolean }) {
  return (
    <ToolButton at={at} tool="slabMover" label="Move pages" title="Move slab pages" primary={primary}>
      {(form) => <WithSlabs {...form} {...suggestion} />}
    </ToolButton>
  );
}

function WithSlabs(props: FormProps & Suggestion) {
  return (
    <Loaded query={useSlabs(props.at.cluster, props.at.node)} height={260}>
      {({ slabs }) => <Form {...props} slabs={slabs} />}
    </Loaded>
  );
}

function Cost({ source, pages }: { source: Slab; pages: number }) {
  const spare = Math.max(0, source.pages - 1);
  const most = Math.min(source.items, Math.min(pages, spare) * source.chunksPerPage);
  return (
    <Notice tone={most > 0 || pages > spare ? 'warning' : 'info'}>
      {most > 0
        ? `This evicts up to ${countOf(most, 'item')} of class ${source.id}, whatever their age.`
        : `This evicts nothing that class ${source.id} holds now.`}
      {pages > spare && ` A class keeps its last page, so it can spare only ${countOf(spare, 'page')}.`}
    </Notice>
  );
}

function Form({ at, onClose, slabs, ...suggested }: FormProps & Suggestion & { slabs: Slab[] }) {
  const [from, setFrom] = useState(suggested.from?.toString() ?? null);
  const [to, setTo] = useState(suggested.to?.toString() ?? null);
  const [pages, setPages] = useState<string | number>(Math.min(suggested.pages ?? 1, MAX_PAGES));
  const choices = slabs.map(({ id, chunkBytes, pages }) => ({
    value: String(id),
    label: `${id}: ${formatBytes(chunkBytes)}, ${countOf(pages, 'page')}`,
  }));
  const source = slabs.find(({ id }) => String(id) === from);
  const count = typeof pages === 'number' && pages >= 1 && pages <= MAX_PAGES ? pages : null;
  const body = source && to && to !== from && count ? { from: source.id, to: Number(to), pages: count } : null;
  return (
    <ChangeForm at={at} onClose={onClose} route="page-moves" action="Move pages" body={body}>
      <SimpleGrid cols={{ base: 1, xs: 2 }} spacing="xs">
        <Select
          label="From class"
          placeholder="Gives up pages"
          data={choices}
          value={from}
          onChange={setFrom}
          allowDeselect={false}
        />
        <Select
          label="To class"
          placeholder="Gains them"
          data={choices}
          value={to}
          onChange={setTo}
          allowDeselect={false}
          error={to !== null && to === from && 'Choose another class'}
        />
      </SimpleGrid>
      <NumberInput label="Pages" min={1} max={MAX_PAGES} allowDecimal={false} value={pages} onChange={setPages} />
      {source && count ? (
        <Cost source={source} pages={count} />
      ) : (
        <Text size="sm">The items on a page are evicted when it moves, unless their class has room for them.</Text>
      )}
    </ChangeForm>
  );
}
