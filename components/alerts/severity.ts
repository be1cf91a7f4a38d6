import { CircleCheck, Info, OctagonAlert, TriangleAlert } from 'lucide-react';
import { type Alert, severityRank } from '@/lib/model/alert';

export const severities = {
  info: { label: 'Info', icon: Info, color: 'var(--accent)' },
  warning: { label: 'Warning', icon: TriangleAlert, color: 'var(--warning)' },
  critical: { label: 'Critical', icon: OctagonAlert, color: 'var(--critical)' },
};

const resolved = { label: 'Resolved', icon: CircleCheck, color: 'var(--good)' };

export const lookOf = ({ state, severity }: Alert) => (state === 'firing' ? severities[severity] : resolved);

const rank = ({ severity }: Alert) => severityRank(severity);

export const worstFirst = (alerts: Alert[]): Alert[] => [...alerts].sort((a, b) => rank(b) - rank(a));
