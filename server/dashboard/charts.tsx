import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import { t } from "../../web/language/text";
import type { Limits } from "./known_estimate";
import { limits, rate, when } from "./words";

/** A point with its limits, from 0 to `most`, for a cell of a table. */
export function Whisker({ of, most }: { of: Limits; most: number }): JSX.Element {
  const x = (share: number): number => 5 + (150 * Math.min(Math.max(share, 0), most)) / most;
  return (
    <svg class="whisker" viewBox="0 0 160 14" aria-hidden="true">
      <path d="M5 0v14" stroke="#999" />
      <path d={`M${x(of.lower)} 7H${x(of.upper)}`} stroke="#00286b" stroke-width="2" />
      <circle cx={x(of.prevalence)} cy="7" r="4" fill="#00286b" />
    </svg>
  );
}

function ticks(most: number): number[] {
  const unit = 10 ** Math.floor(Math.log10(most / 4));
  const step = unit * ([1, 2, 5].find((multiple) => multiple * unit * 4 >= most) ?? 10);
  return [0, 1, 2, 3, 4].map((count) => count * step).filter((tick) => tick <= most);
}

/** About the width of a card, so that a chart's text keeps its size. */
function useWidth(): number {
  const [width, setWidth] = useState(innerWidth);
  useEffect(() => {
    const follow = (): void => setWidth(innerWidth);
    addEventListener("resize", follow);
    return () => removeEventListener("resize", follow);
  }, []);
  return Math.min(width - 50, 1000);
}

/** The first limits are often far wider than the rest, and run off the top. */
export function TimeChart({ points }: { points: (Limits & { time: string })[] }): JSX.Element {
  const [width, height, left, bottom] = [useWidth(), 220, 52, 196];
  const [first, last] = [points[0], points.at(-1)];
  if (!first || !last || first === last)
    return <p class="quiet">{t("There are too few results for a trend.")}</p>;
  const most = 1.1 * Math.max(last.upper, ...points.map(({ prevalence }) => prevalence));
  const span = Date.parse(last.time) - Date.parse(first.time);
  const x = (time: string, i: number): number =>
    left +
    (width - left - 8) *
      (span > 0 ? (Date.parse(time) - Date.parse(first.time)) / span : i / (points.length - 1));
  const y = (share: number): number =>
    bottom - (bottom - 6) * Math.min(Math.max(share / most, 0), 1);
  const edge = (key: keyof Limits): string[] =>
    points.map((point, i) => `${x(point.time, i)},${y(point[key])}`);
  return (
    <svg
      class="chart"
      viewBox={`0 0 ${width} ${height}`}
      role="img"
      aria-label={t("The estimate over time, per 100,000, with its limits")}
    >
      <polygon points={[...edge("upper"), ...edge("lower").reverse()].join(" ")} fill="#dfe8fa" />
      {ticks(most).map((tick) => (
        <g key={tick}>
          <path d={`M${left} ${y(tick)}H${width}`} stroke="#0002" />
          <text x={left - 6} y={y(tick) + 4} text-anchor="end">
            {rate(tick)}
          </text>
        </g>
      ))}
      <polyline
        points={edge("prevalence").join(" ")}
        fill="none"
        stroke="#00286b"
        stroke-width="2"
      />
      {points.map((point, i) => (
        <circle key={i} cx={x(point.time, i)} cy={y(point.prevalence)} r="3.5" fill="#00286b">
          <title>{`${when(point.time)}: ${rate(point.prevalence)} (${limits(point)})`}</title>
        </circle>
      ))}
      <text x={left} y={height - 4}>
        {when(first.time)}
      </text>
      <text x={width} y={height - 4} text-anchor="end">
        {when(last.time)}
      </text>
    </svg>
  );
}
