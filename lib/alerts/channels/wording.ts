import { type Alert, type Severity, severityRank } from '@/lib/model/alert';
import { countOf, formatBytes, formatDuration } from '@/lib/model/units';
import type { Message } from './receiver';

const MOST_VICTIMS = 5;
const MOST_SIZES = 3;

const headings = { repeated: 'Still firing', acknowledged: 'Acknowledged', resolved: 'Resolved' };
const severities = { info: 'Info', warning: 'Warning', critical: 'Critical' };

const worstOf = (alerts: Alert[]): Severity =>
  alerts.reduce<Severity>(
    (worst, { severity }) => (severityRank(severity) > severityRank(worst) ? severity : worst),
    'info',
  );

/** Control characters and those that reorder text would let a name pose as more of the message. */
const oneLine = (text: string) => text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]+/gu, ' ');

/** At most `most` UTF-16 units once escaped, and never half a character or half an escape. */
export function clip(text: string, most: number, escaped = (plain: string) => plain): string {
  const whole = escaped(text);
  if (whole.length <= most) return whole;
  const characters = [...text].slice(0, most);
  for (let over = 0; ; characters.splice(-Math.ceil(over / 8))) {
    const cut = `${escaped(characters.join(''))}…`;
    over = cut.length - most;
    if (over <= 0 || characters.length === 0) return cut;
  }
}

export const escapeMarkup = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

export const linkTo = (baseUrl: string, alerts: Alert[]): string => {
  const [{ id = '' } = {}] = alerts;
  return alerts.length > 1 || id.startsWith('test-')
    ? `${baseUrl}/alerts`
    : `${baseUrl}/alerts/${encodeURIComponent(id)}`;
};

/** Victims are a sample, which does not bear out a decimal. */
const wholePercent = (share: number) => (share < 0.005 ? 'under 1%' : `${Math.round(share * 100)}%`);

const nameOf = (namespace: string) => clip(oneLine(namespace), 60) || '(no namespace)';

const sizesOf = (sizes: { namespace: string; bytes: number }[] = [], sign = '') =>
  sizes
    .slice(0, MOST_SIZES)
    .map(({ namespace, bytes }) => `${nameOf(namespace)} ${sign}${formatBytes(bytes)}`)
    .join(', ') || undefined;

export const growthOf = ({ diagnosis }: Alert): string | undefined => sizesOf(diagnosis?.growth, '+');

export function victimsOf({ diagnosis }: Alert): string | undefined {
  const victims = diagnosis?.victims.slice(0, MOST_VICTIMS) ?? [];
  const shares = victims.map(({ namespace, share }) => `${nameOf(namespace)} ${wholePercent(share)}`);
  return shares.length ? shares.join(', ') : undefined;
}

/** The summary, what grew, the victims and the advice, as one line. */
export function explain(alert: Alert): string {
  const { summary, diagnosis } = alert;
  const lists = {
    'Without a TTL (estimated)': sizesOf(diagnosis?.neverExpiring),
    'Grew (estimated)': growthOf(alert),
    Victims: victimsOf(alert),
  };
  const named = Object.entries(lists).map(([label, list]) => list && `${label}: ${list}.`);
  // The summary has the victims' age and the cost, but not the usual rate.
  const change = ['began', 'surge'].includes(diagnosis?.verdict?.kind ?? '') && diagnosis?.verdict?.reason;
  return oneLine([summary, change, ...named, diagnosis?.advice].filter(Boolean).join(' '));
}

export function subjectOf({ kind, alerts }: Pick<Message, 'kind' | 'alerts'>): string {
  const [{ rule, cluster, address }] = alerts;
  if (kind === 'test') return 'Test from Cachescope';
  const heading =
    kind === 'fired' ? severities[worstOf(alerts)] : kind === 'escalated' ? `Now ${worstOf(alerts)}` : headings[kind];
  const nodes = alerts.length > 1 ? countOf(alerts.length, 'node') : address;
  return oneLine(`${heading}: ${rule} on ${cluster}${nodes && ` / ${nodes}`}`);
}

const paragraphOf = (alert: Alert) =>
  alert.resolvedAt === null
    ? explain(alert)
    : oneLine(`Ended after ${formatDuration((alert.resolvedAt - alert.startedAt) / 1000)}. It was: ${alert.summary}`);

/** A paragraph a node, the worst first. Beyond `most`, nodes are only named. Not yet escaped. */
export function paragraphsOf({ alerts }: Message, most: number): string[] {
  const ranked = alerts.toSorted((a, b) => severityRank(b.severity) - severityRank(a.severity));
  const rest = ranked.slice(most).map(({ address }) => address);
  const more = rest.length ? [oneLine(`And ${rest.length} more: ${rest.join(', ')}`)] : [];
  return [...ranked.slice(0, most).map(paragraphOf), ...more];
}

export const colorOf = ({ kind, alerts }: Message): number =>
  kind === 'resolved' ? 0x2f9e44 : { info: 0x1c7ed6, warning: 0xf08c00, critical: 0xe03131 }[worstOf(alerts)];
