import { WhatIf } from '@/components/curve/WhatIf';
import { useLatestCapture } from '@/lib/client/use-capture';

export function LatestCurve({ cluster }: { cluster: string }) {
  const report = useLatestCapture(cluster).data?.result?.whatIf;
  return report ? <WhatIf report={report} /> : null;
}
