import { expect, test } from 'vitest';
import { groupMarks, marksWithin } from './mark-groups';

const span = { from: 1000, to: 2000 };
const mark = (kind, time, endTime = null) => ({ kind, time, endTime, label: kind, node: null, alertId: null });

test('marks merge where they crowd, and look like the most notable', () => {
  const marks = [mark('deletion', 1100), mark('alert', 1150), mark('flush', 1900)];
  const groupsAt = (width) => groupMarks(marks, span, width).map(({ kind, marks }) => `${kind} ${marks.length}`);
  expect(groupsAt(1000)).toEqual(['deletion 1', 'alert 1', 'flush 1']);
  expect(groupsAt(300)).toEqual(['alert 2', 'flush 1']);
});

test('an alert that began earlier and lasts into the span stands at its edge', () => {
  const marks = [mark('restart', 100), mark('alert', 200, 900), mark('alert', 300), mark('flush', 2001)];
  expect(groupMarks(marksWithin(marks, span), span, 500)).toEqual([{ share: 0, kind: 'alert', marks: [marks[2]] }]);
});
