import { Badge, Text } from '@mantine/core';
import type { LayerName } from '@/lib/model/layers';
import { layerTitles } from './layer-titles';
import classes from './values.module.css';

export function LayerChips({ layers, guessed }: { layers: LayerName[]; guessed?: boolean }) {
  return (
    <>
      <ol aria-label="Layers" className={classes.layers}>
        {layers.map((layer, at) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: a layer can repeat, and its place is its identity
          <li key={at}>
            <Badge variant="light" size="sm" radius="sm" tt="none">
              {layerTitles[layer]}
            </Badge>
          </li>
        ))}
      </ol>
      {guessed && (
        <Text size="xs" c="dimmed">
          A guess: no signature or flag names this format
        </Text>
      )}
    </>
  );
}
