import { Notice } from '@/components/ui/Notice';
import { useCaptureRisks } from '@/lib/client/use-capture';
import { countOf } from '@/lib/model/units';

export function HeadroomWarning({ cluster }: { cluster: string }) {
  const [fullest, ...others] = useCaptureRisks(cluster).data?.risks ?? [];
  if (!fullest) return null;
  return (
    <Notice tone="warning">
      <strong>There is little room for a capture.</strong> {fullest.message}
      {others.length > 0 && ` The same holds for ${countOf(others.length, 'other node')}.`}
    </Notice>
  );
}
