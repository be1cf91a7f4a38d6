import { useWindowEvent } from '@mantine/hooks';
import { type PointerEvent, useState } from 'react';
import type { Span } from '@/lib/client/timeline';
import { spanBetween } from './span';

/** The room for the axis and the margin on either side of the plot, in pixels. */
export const INSET = { left: 62, right: 4 };
/** Less than this is a click or a tap. */
const LEAST_DRAG_PX = 8;

interface Drag<View> {
  /** What was on screen when the drag began. */
  view: View;
  /** Shares of the plot's width. */
  start: number;
  end: number;
  wide: boolean;
}

function placeOf({ currentTarget, clientX }: PointerEvent) {
  const box = currentTarget.getBoundingClientRect();
  const width = box.width - INSET.left - INSET.right;
  return { width, share: Math.min(1, Math.max(0, (clientX - box.left - INSET.left) / width)) };
}

/** Drag across a plot to choose a span. `shown` stands still meanwhile, so that what is under the pointer stays there. */
export function useDrag<View extends Span>(view: View, onChoose: (span: Span) => void) {
  const [drag, setDrag] = useState<Drag<View> | null>(null);
  useWindowEvent('keydown', ({ key }) => key === 'Escape' && setDrag(null));

  const handlers = {
    onPointerDown(event: PointerEvent) {
      if (event.button !== 0) return;
      const { share } = placeOf(event);
      setDrag({ view, start: share, end: share, wide: false });
    },
    onPointerMove(event: PointerEvent) {
      if (!drag) return;
      if (event.buttons === 0) return setDrag(null);
      const { share, width } = placeOf(event);
      event.currentTarget.setPointerCapture(event.pointerId);
      setDrag({ ...drag, end: share, wide: Math.abs(share - drag.start) * width >= LEAST_DRAG_PX });
    },
    onPointerUp(event: PointerEvent) {
      setDrag(null);
      if (!drag) return;
      const { share, width } = placeOf(event);
      if (Math.abs(share - drag.start) * width >= LEAST_DRAG_PX) onChoose(spanOf({ ...drag, end: share }));
    },
    onPointerCancel: () => setDrag(null),
  };
  const selection = drag?.wide
    ? { left: Math.min(drag.start, drag.end), width: Math.abs(drag.end - drag.start), span: spanOf(drag) }
    : null;
  return { shown: drag?.view ?? view, selection, handlers };
}

function spanOf({ view: { from, to }, start, end }: Drag<Span>): Span {
  return spanBetween(from + start * (to - from), from + end * (to - from));
}
