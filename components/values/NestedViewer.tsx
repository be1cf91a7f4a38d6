import { Button, Group, Stack, Text } from '@mantine/core';
import { ArrowLeft } from 'lucide-react';
import { type ComponentProps, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { Loaded } from '@/components/ui/Loaded';
import { useCluster } from '@/lib/client/use-clusters';
import { rawInnerUrl, useInnerValue, type ValueSource } from '@/lib/client/use-inner-value';
import { insideOf, MAX_STEPS, type Step } from '@/lib/model/inside';
import type { LayerName } from '@/lib/model/layers';
import { ValueViewer } from './ValueViewer';

interface NestedViewerProps extends Pick<ComponentProps<typeof ValueViewer>, 'value' | 'rawUrl' | 'override'> {
  source: ValueSource;
  /** From the stored value to this one. */
  steps?: Step[];
}

/** A value whose strings open in its place. It stays mounted meanwhile, so that its tree is found as it was left. */
export function NestedViewer({ source, steps = [], ...viewer }: NestedViewerProps) {
  const identity = JSON.stringify([source, steps]);
  const [opened, setOpened] = useState<{ rows: number[]; of: string } | null>(null);
  if (opened && opened.of !== identity) setOpened(null);
  const outer = useRef<HTMLDivElement>(null);
  const open = (rows: number[]) => setOpened({ rows, of: identity });
  function back() {
    flushSync(() => setOpened(null));
    outer.current?.querySelector<HTMLElement>('[role=tree]')?.focus();
  }
  return (
    <>
      <div ref={outer} hidden={opened !== null}>
        <ValueViewer {...viewer} onOpen={steps.length < MAX_STEPS ? open : undefined} />
      </div>
      {opened && <OpenString source={source} above={steps} rows={opened.rows} onBack={back} />}
    </>
  );
}

interface OpenStringProps {
  source: ValueSource;
  above: Step[];
  rows: number[];
  onBack: () => void;
}

function OpenString({ source, above, rows, onBack }: OpenStringProps) {
  const cluster = useCluster().id;
  const [as, setAs] = useState<LayerName>();
  const steps = [...above, { rows, as }];
  const query = { ...source, inside: insideOf(steps) };
  const reading = useInnerValue(cluster, query);
  const path = reading.data?.value.path?.join(' › ');
  return (
    <Stack gap="xs">
      <Group gap="xs" wrap="nowrap">
        <Button
          size="compact-xs"
          variant="default"
          flex="none"
          autoFocus
          leftSection={<ArrowLeft size={12} aria-hidden />}
          onClick={onBack}
        >
          {above.length === 0 ? 'Back to the whole value' : 'Back one string'}
        </Button>
        <Text size="xs" c="dimmed" truncate="end" title={path}>
          {path && `The string at ${path}`}
        </Text>
      </Group>
      <Loaded query={reading} height={200}>
        {({ value }) => (
          <NestedViewer
            source={source}
            steps={steps}
            value={value}
            rawUrl={rawInnerUrl(cluster, query)}
            override={{ as, onChange: setAs }}
          />
        )}
      </Loaded>
    </Stack>
  );
}
