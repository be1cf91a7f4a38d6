import { Button, Group, NativeSelect, SegmentedControl, Stack, Text, Title } from '@mantine/core';
import { Download } from 'lucide-react';
import { useState } from 'react';
import { Notice } from '@/components/ui/Notice';
import { useUrlState } from '@/lib/client/use-url-state';
import type { ShownValue } from '@/lib/model/key-detail';
import { IMAGES, isAmong, LayerName } from '@/lib/model/layers';
import { formatBytes } from '@/lib/model/units';
import { CopyText } from './CopyText';
import { HexView } from './HexView';
import { LayerChips } from './LayerChips';
import { layerTitles } from './layer-titles';
import { TextView } from './TextView';
import { TreeView } from './TreeView';
import classes from './values.module.css';

type View = 'Image' | 'Tree' | 'Text' | 'Hex';

export interface Override {
  as: LayerName | undefined;
  onChange: (as: LayerName | undefined) => void;
}

const FORMATS = [
  { value: '', label: 'Detect format' },
  ...LayerName.options.map((value) => ({ value, label: layerTitles[value] })),
];

/** The best one first. */
function viewsOf({ image, tree, layers }: ShownValue): View[] {
  if (image) return ['Image', 'Hex'];
  if (tree) return ['Tree', 'Text', 'Hex'];
  return layers.at(-1) === 'binary' || isAmong(IMAGES, layers.at(-1)) ? ['Hex'] : ['Text', 'Hex'];
}

interface ValueViewerProps {
  value: ShownValue;
  rawUrl: string;
  override?: Override;
  /** Opens the string that these rows of the tree lead to. */
  onOpen?: (rows: number[]) => void;
}

export function ValueViewer({ value, rawUrl, override, onOpen }: ValueViewerProps) {
  const { bytes, decodedBytes, problem, tree, image, truncated } = value;
  const views = viewsOf(value);
  const [params, update] = useUrlState();
  // The address names the stored value, and so keeps only that one's view.
  const isInner = value.path !== undefined;
  const [innerShow, setInnerShow] = useState<string | null>(null);
  const view = views.find((name) => name.toLowerCase() === (isInner ? innerShow : params.get('show'))) ?? views[0];
  function choose(name: string) {
    const show = name === views[0] ? null : name.toLowerCase();
    if (isInner) setInnerShow(show);
    else update({ show });
  }
  return (
    <Stack component="section" aria-label="Value" gap="xs">
      <Group gap="xs">
        <Title order={3}>Value</Title>
        <LayerChips layers={value.layers} guessed={value.guessed} />
        <Text size="xs" c="dimmed" ml="auto">
          {bytes !== null && `${formatBytes(bytes)} stored`}
          {decodedBytes !== null && `, ${formatBytes(decodedBytes)} decoded`}
        </Text>
      </Group>
      <Group gap={6}>
        <SegmentedControl size="xs" aria-label="View" data={views} value={view} onChange={choose} />
        {override && (
          <NativeSelect
            size="xs"
            aria-label="Read as"
            data={FORMATS}
            value={override.as ?? ''}
            onChange={(event) => override.onChange(LayerName.safeParse(event.currentTarget.value).data)}
          />
        )}
        <Group gap={6} ml="auto">
          {!image && <CopyText label={truncated ? 'Copy preview' : 'Copy value'} text={value.text} />}
          <Button
            component="a"
            href={rawUrl}
            download
            size="compact-xs"
            variant="default"
            leftSection={<Download size={12} aria-hidden />}
          >
            Download
          </Button>
        </Group>
      </Group>
      {problem && <Notice tone="warning">Not decoded in full. {problem}</Notice>}
      {truncated && view !== 'Hex' && (
        <Notice>This is only a part of the value. A download has all its stored bytes.</Notice>
      )}
      {/* biome-ignore lint/performance/noImgElement: a data URL leaves nothing to optimise */}
      {view === 'Image' && image && <img className={classes.image} src={image} alt="Preview of the value" />}
      {view === 'Tree' && tree && <TreeView tree={tree} onOpen={onOpen} />}
      {view === 'Text' && <TextView value={value} />}
      {view === 'Hex' && <HexView value={value} />}
    </Stack>
  );
}
