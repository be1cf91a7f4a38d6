import { Info, OctagonAlert, TriangleAlert } from 'lucide-react';
import { type Alert, Severity } from '@/lib/model/alert';

export const severities = {
  info: { label: 'Info', icon: Info, color: 'var(--accent)' },
  warning: { label: 'Warning', icon: TriangleAlert, color: 'var(--warning)' },
  critical: { label: 'Critical', icon: OctagonAlert, color: 'var(--critical)' },
};

const rank = ({ severity }: Alert) => Severity.options.indexOf(severity);

export const worstFirst = (alerts: Alert[]): Alert[] => [...alerts].sort((a, b) => rank(b) - rank(a));
