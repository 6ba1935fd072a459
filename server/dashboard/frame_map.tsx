import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import type { MapSummary } from "../../web/generated/results";
import { MapPainter, MARKERS } from "./map_painter";

export { teamColour } from "./map_painter";

interface MapProps {
  points: Float32Array;
  /** Absent before there is a plan. */
  map?: MapSummary;
  selected?: number;
  onPick?: (psu: number) => void;
}

export function FrameMap({ points, map, selected, onPick }: MapProps): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  const painter = useRef<MapPainter>();
  const dragged = useRef(0);
  useLayoutEffect(() => {
    if (!canvas.current) return;
    const fresh = (painter.current = new MapPainter(canvas.current, points));
    const observer = new ResizeObserver(() => fresh.paintSoon());
    observer.observe(canvas.current);
    return () => observer.disconnect();
  }, [points]);
  useLayoutEffect(() => {
    if (painter.current) Object.assign(painter.current, { map, selected }).paintSoon();
  }, [points, map, selected]);
  if (points.length === 0) return <p class="quiet">There are no positions to show.</p>;

  const drag = ({ buttons, movementX, movementY }: PointerEvent): void => {
    if (buttons === 0) return;
    dragged.current += Math.hypot(movementX, movementY);
    painter.current?.move(movementX, movementY);
  };
  const click = ({ offsetX, offsetY }: MouseEvent): void => {
    const psu = dragged.current < 5 ? painter.current?.pick(offsetX, offsetY) : undefined;
    if (psu !== undefined) onPick?.(psu);
  };
  const wheel = (event: JSX.TargetedWheelEvent<HTMLCanvasElement>): void => {
    if (!event.ctrlKey) return; // The wheel alone scrolls the page.
    event.preventDefault();
    const { clientWidth, clientHeight } = event.currentTarget;
    painter.current?.zoomBy(
      Math.exp(-event.deltaY / 200),
      event.offsetX - clientWidth / 2,
      event.offsetY - clientHeight / 2,
    );
  };
  return (
    <div class="map">
      <canvas
        ref={canvas}
        role="img"
        aria-label="Map of the frame"
        onPointerDown={() => (dragged.current = 0)}
        onPointerMove={drag}
        onClick={click}
        onWheel={wheel}
      />
      <div class="zoom">
        <button type="button" aria-label="Zoom in" onClick={() => painter.current?.zoomBy(2)}>
          +
        </button>
        <button type="button" aria-label="Zoom out" onClick={() => painter.current?.zoomBy(1 / 2)}>
          −
        </button>
        <button type="button" onClick={() => painter.current?.zoomBy(0)}>
          All
        </button>
      </div>
      <ul class="legend">
        {MARKERS.filter((_, state) => map?.states.includes(String(state))).map(
          ({ name, fill, stroke, path }) => (
            <li key={name}>
              <svg viewBox="-9 -9 18 18" aria-hidden="true">
                <path d={path} fill={fill} stroke={stroke} stroke-width="2" />
              </svg>
              {name}
            </li>
          ),
        )}
      </ul>
    </div>
  );
}
