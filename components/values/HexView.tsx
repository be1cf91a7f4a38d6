import { Checkbox, Text } from '@mantine/core';
import { useMediaQuery } from '@mantine/hooks';
import { useMemo, useState } from 'react';
import type { ShownValue } from '@/lib/model/key-detail';
import { formatBytes } from '@/lib/model/units';
import { hexDump } from './hex-dump';
import { LongText } from './LongText';

export function HexView({ value: { hex, bytes, decodedBytes } }: { value: ShownValue }) {
  const [unpacked, setUnpacked] = useState(false);
  const [base64, whole] = unpacked && hex.decoded !== null ? [hex.decoded, decodedBytes] : [hex.stored, bytes];
  const shown = useMemo(() => atob(base64), [base64]);
  const lineBytes = useMediaQuery('(width < 40em)', false, { getInitialValueInEffect: false }) ? 8 : 16;
  const dump = useMemo(() => hexDump(shown, lineBytes), [shown, lineBytes]);
  return (
    <>
      {hex.decoded !== null && (
        <Checkbox size="xs" label="Decompressed" checked={unpacked} onChange={() => setUnpacked(!unpacked)} />
      )}
      {shown.length !== whole && (
        <Text size="xs" c="dimmed">
          The first {formatBytes(shown.length)}.
        </Text>
      )}
      <LongText text={dump} columns />
    </>
  );
}
