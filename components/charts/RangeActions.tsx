import { Button } from '@mantine/core';
import { Download, ZoomOut } from 'lucide-react';
import { apiUrl } from '@/lib/client/api';
import type { Span } from '@/lib/client/timeline';
import { SpanPicker } from './SpanPicker';
import { useZoom } from './use-range';

export function ResetZoom() {
  const [zoom, setZoom] = useZoom();
  if (!zoom) return null;
  return (
    <Button size="xs" variant="light" leftSection={<ZoomOut size={14} />} onClick={() => setZoom(null)}>
      Reset zoom
    </Button>
  );
}

/** Choose a span by its dates, and download the one that is shown. */
export function RangeActions({ cluster, node, shown }: { cluster: string; node?: string; shown: Span }) {
  const [, setZoom] = useZoom();
  const href = apiUrl(`/clusters/${cluster}/history.csv`, { from: Math.max(0, shown.from), to: shown.to, node });
  return (
    <>
      <SpanPicker shown={shown} onChoose={setZoom} />
      <Button
        component="a"
        href={href}
        download
        size="xs"
        variant="default"
        leftSection={<Download size={14} />}
        aria-label="Download CSV"
      >
        CSV
      </Button>
    </>
  );
}
