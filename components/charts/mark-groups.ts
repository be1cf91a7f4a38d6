import type { Span } from '@/lib/client/timeline';
import type { Mark } from '@/lib/model/history';

/** The most notable first: a group takes the colour of the most notable of its marks. */
export const markKinds: Mark['kind'][] = ['alert', 'restart', 'flush', 'deletion'];
/** The room that a group's button needs. */
const GROUP_PX = 34;

export interface MarkGroup {
  /** Of the plot's width. */
  share: number;
  kind: Mark['kind'];
  marks: Mark[];
}

/** Those that touch a span. An alert lasts until it ends. */
export const marksWithin = (marks: Mark[], { from, to }: Span): Mark[] =>
  marks.filter(({ time, endTime, kind }) => time <= to && (endTime ?? (kind === 'alert' ? to : time)) >= from);

/** Merges marks, given in order, that would overlap on a plot `width` pixels wide. */
export function groupMarks(marks: Mark[], { from, to }: Span, width: number): MarkGroup[] {
  const groups: MarkGroup[] = [];
  for (const mark of marks) {
    const share = Math.max(0, (mark.time - from) / (to - from));
    const last = groups.at(-1);
    if (last && (share - last.share) * width < GROUP_PX) {
      last.marks.push(mark);
      if (markKinds.indexOf(mark.kind) < markKinds.indexOf(last.kind)) last.kind = mark.kind;
    } else groups.push({ share, kind: mark.kind, marks: [mark] });
  }
  return groups;
}
