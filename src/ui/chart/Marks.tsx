import { useMemo, useRef, useState, type KeyboardEvent } from 'react';
import type { Mark } from '../../analysis/charts/drawing';
import type { Spot } from '../../reports/pictures/canvas';

const REACH = 40;
const STEPS: Record<string, number> = {
  ArrowRight: 1,
  ArrowDown: 1,
  ArrowLeft: -1,
  ArrowUp: -1,
  Home: -Infinity,
  End: Infinity,
};

/** A picture whose marks can be read by pointing or with the arrow keys, and opened with a click or Enter. */
export function Marks({ markup, spots, onOpen }: { markup: string; spots: Spot[]; onOpen(mark: Mark): void }) {
  const host = useRef<HTMLDivElement>(null);
  const [active, setActive] = useState<{ index: number; x: number; y: number; markup: string }>();
  const spot = active?.markup === markup ? spots[active.index] : undefined;
  const html = useMemo(() => ({ __html: markup }), [markup]);
  const elements = () => [...host.current!.querySelectorAll('[data-spot]')];

  function activate(element: Element | undefined) {
    host.current!.querySelector('.active')?.classList.remove('active');
    element?.classList.add('active');
    const box = element?.getBoundingClientRect();
    setActive(
      box && { index: Number(element!.getAttribute('data-spot')), x: box.left + box.width / 2, y: box.top, markup },
    );
  }

  function nearest({ target, clientX, clientY }: MouseEvent): Element | undefined {
    const direct = (target as Element).closest('[data-spot]');
    if (direct) return direct;
    const distances = elements().map((element) => {
      const { left, right, top, bottom } = element.getBoundingClientRect();
      return {
        element,
        distance: Math.hypot(
          Math.max(left - clientX, clientX - right, 0),
          Math.max(top - clientY, clientY - bottom, 0),
        ),
      };
    });
    return distances.filter(({ distance }) => distance < REACH).sort((a, b) => a.distance - b.distance)[0]?.element;
  }

  function press(event: KeyboardEvent) {
    const step = STEPS[event.key];
    if (event.key === 'Enter' && spot?.mark) onOpen(spot.mark);
    if (event.key === 'Escape') activate(undefined);
    if (step === undefined) return;
    event.preventDefault();
    const element = elements()[Math.max(0, Math.min(spots.length - 1, (spot ? active!.index : -1) + step))];
    element?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    activate(element);
  }

  function click(event: MouseEvent) {
    const element = nearest(event);
    // A finger has no hover, so its first tap reads a mark and its second opens it.
    if (!element?.classList.contains('active')) activate(element);
    else if (spot?.mark) onOpen(spot.mark);
  }

  return (
    <>
      <div
        ref={host}
        className={`marks${spot?.mark ? ' opens' : ''}`}
        role="group"
        aria-label="Chart. The arrow keys read its values, and Enter shows the rows behind one."
        tabIndex={0}
        onPointerMove={(event) => event.pointerType === 'mouse' && activate(nearest(event.nativeEvent))}
        onPointerLeave={(event) => event.pointerType === 'mouse' && activate(undefined)}
        onBlur={() => activate(undefined)}
        onKeyDown={(event) => press(event)}
        onClick={(event) => click(event.nativeEvent)}
        // Every text in it was escaped when it was drawn.
        dangerouslySetInnerHTML={html}
      />
      <div
        role="status"
        className={spot ? 'chart-tip' : undefined}
        style={spot && { left: `clamp(118px, ${active!.x}px, 100vw - 118px)`, top: Math.max(70, active!.y - 6) }}
      >
        {spot?.text}
        {spot?.mark && <small>Click for its rows</small>}
      </div>
    </>
  );
}
