import { formatMoment } from '@/components/ui/time';
import type { Figure } from '@/lib/model/metrics';
import type { ReportFigures } from '@/lib/model/stats';
import { formatBytes, formatCount, formatDuration, formatPercent, formatShort, UNKNOWN } from '@/lib/model/units';

export interface ReportRow {
  label: string;
  name: keyof ReportFigures;
  show: (figures: ReportFigures) => string;
  /** Means nothing for a cluster as a whole. */
  nodeOnly?: boolean;
}

const row = (
  label: string,
  name: keyof ReportFigures,
  format: (figure: Figure) => string = formatCount,
): ReportRow => ({
  label,
  name,
  show: (figures) => format(figures[name]),
});

export const serverRows: ReportRow[] = [
  { ...row('Uptime', 'uptimeSec', formatDuration), nodeOnly: true },
  { ...row('Clock', 'clock', (time) => (time === null ? UNKNOWN : formatMoment(time))), nodeOnly: true },
];

export const reportGroups: Record<string, ReportRow[]> = {
  Commands: [
    row('Sets', 'sets'),
    row('Gets', 'gets'),
    row('Hits', 'hits'),
    row('Hits, share of gets', 'hitShare', formatPercent),
    row('Misses', 'misses'),
    row('Misses, share of gets', 'missShare', formatPercent),
    row('Increments', 'increments'),
    row('Decrements', 'decrements'),
  ],
  Memory: [
    row('Items', 'items'),
    row('Used', 'usedBytes', formatBytes),
    row('Limit', 'limitBytes', formatBytes),
    row('Free', 'freeBytes', formatBytes),
    row('Free, share of limit', 'freeShare', formatPercent),
    row('Evictions', 'evictions'),
  ],
  Network: [
    row('Open connections', 'connections'),
    row('Connection limit', 'maxConnections'),
    row('Total connections', 'totalConnections'),
    row('Bytes in', 'bytesIn', formatBytes),
    row('Bytes out', 'bytesOut', formatBytes),
  ],
  'Average per connection': [
    row('Gets', 'getsPerConnection', formatShort),
    row('Sets', 'setsPerConnection', formatShort),
    row('Bytes in', 'bytesInPerConnection', formatBytes),
    row('Bytes out', 'bytesOutPerConnection', formatBytes),
  ],
};
