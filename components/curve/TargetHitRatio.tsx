import { NumberInput, Stack, Text } from '@mantine/core';
import { Fragment, useState } from 'react';
import { NamespaceLink } from '@/components/census/NamespaceLink';
import { useUrlState } from '@/lib/client/use-url-state';
import { formatBytes, formatPercent } from '@/lib/model/units';
import classes from './curve.module.css';
import { memoryFor, type Needed } from './memory-for';
import type { Size } from './sizes';

const MOST_GAINERS = 5;
/** What would be written as 0.0 points. */
const LEAST_GAIN = 0.0005;

/** The hit ratio that the reader wants, in percent and kept in the URL. At first, about what twice the memory gives. */
export function useTarget(sizes: Size[]) {
  const [params, update] = useUrlState();
  const [typed, setTyped] = useState(params.get('target'));
  const suggested = sizes.findLast(({ step, hitRatio }) => step <= 1 && hitRatio !== null)?.hitRatio ?? 0;
  const text = typed ?? String(Math.max(1, Math.floor(suggested * 100)));
  const percent = Number(text);
  return {
    text,
    needed: percent > 0 && percent <= 100 ? memoryFor(sizes, percent / 100) : null,
    onChange(changed: string) {
      setTyped(changed);
      update({ target: changed });
    },
  };
}

function describe({ kind, limitBytes, step, hitRatio }: Needed): string {
  const [size, reached] = [formatBytes(limitBytes), formatPercent(hitRatio)];
  if (kind === 'out-of-reach') return `No size up to ${size} reaches it. That gives about ${reached}.`;
  if (kind === 'at-most') return `At most ${size}, which gives ${reached}. Less memory cannot be judged.`;
  return `About ${size}, or ${(2 ** step).toFixed(1)} times today's limit.`;
}

/** The curve the other way round: the memory for a hit ratio, and the namespaces that would gain. */
export function TargetHitRatio({ text, needed, onChange }: ReturnType<typeof useTarget>) {
  const gains = needed?.gains.filter(({ hitRatio }) => hitRatio >= LEAST_GAIN).slice(0, MOST_GAINERS) ?? [];
  return (
    <div className={classes.target}>
      <NumberInput
        label="Hit ratio to reach, %"
        value={text}
        onValueChange={({ value }, { source }) => source !== 'prop' && onChange(value)}
        min={0}
        max={100}
        clampBehavior="none"
        decimalScale={1}
        allowNegative={false}
        hideControls
      />
      <Stack gap={2}>
        <Text fw={600}>{needed ? describe(needed) : 'Give a hit ratio above 0 and up to 100.'}</Text>
        {gains.length > 0 && (
          <Text size="sm">
            Points of hit ratio gained:{' '}
            {gains.map(({ namespace, hitRatio }, at) => (
              <Fragment key={namespace}>
                {at > 0 && ', '}
                <NamespaceLink namespace={namespace} />
                &nbsp;+{(hitRatio * 100).toFixed(1)}
              </Fragment>
            ))}
          </Text>
        )}
      </Stack>
    </div>
  );
}
