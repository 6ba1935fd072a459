/** The PSUs that have ended, day by day, against the plan. */
import type { JSX } from "preact";

import type { DailyProgress } from "../../../web/generated/results";
import { t } from "../../../web/language/text";
import { ticks, useWidth } from "../charts";
import { day, whole } from "../words";

const DAY_MS = 86_400_000;
const [HEIGHT, LEFT, BOTTOM] = [220, 40, 196];
const [DONE, PLANNED] = ["#00286b", "#9a6700"];

export function ProgressChart({
  progress,
  size,
}: {
  progress: DailyProgress;
  size: number;
}): JSX.Element {
  const { days, schedule, today } = progress;
  const width = useWidth();
  const dates = [today, ...days.map((one) => one.day), ...Object.values({ ...schedule })].sort();
  const [first = today, last = today] = [dates[0], dates.at(-1)];
  const span = Date.parse(last) + DAY_MS - Date.parse(first);
  /** Where that day starts, or with `end`, where it ends. */
  const x = (date: string, end = false): number =>
    LEFT +
    ((width - LEFT - 8) * (Date.parse(date) + Number(end) * DAY_MS - Date.parse(first))) / span;
  const most =
    1.05 *
    Math.max(
      4,
      size,
      days.reduce((sum, { stops }) => sum + stops, 0),
    );
  const y = (count: number): number => BOTTOM - ((BOTTOM - 6) * count) / most;
  let ended = 0;
  const steps = days.map((one) => `H${x(one.day)}L${x(one.day, true)} ${y((ended += one.stops))}`);
  const worked = days.at(-1)?.day ?? today;
  const plan = schedule
    ? `M${x(schedule.first_day)} ${y(0)}L${x(schedule.last_day, true)} ${y(size)}`
    : `M${LEFT} ${y(size)}`;
  return (
    <div>
      <svg
        class="chart"
        viewBox={`0 0 ${width} ${HEIGHT}`}
        role="img"
        aria-label={t("PSUs done by day, against the plan")}
      >
        {ticks(most)
          .filter(Number.isInteger)
          .map((count) => (
            <g key={count}>
              <text x={LEFT - 6} y={y(count) + 4} text-anchor="end">
                {whole(count)}
              </text>
              <path d={`M${LEFT} ${y(count)}H${width - 8}`} stroke="#0002" />
            </g>
          ))}
        <g fill="none" stroke-width="2">
          <path d={`${plan}H${width - 8}`} stroke={PLANNED} stroke-dasharray="6 4" />
          <path
            d={`M${LEFT} ${y(0)}${steps.join("")}H${x(worked > today ? worked : today, true)}`}
            stroke={DONE}
          />
        </g>
        {[first, last].map((date, end) => (
          <text key={end} x={x(date, end > 0)} y={HEIGHT - 4} text-anchor={end ? "end" : "start"}>
            {day(date)}
          </text>
        ))}
      </svg>
      <ul class="legend">
        <li>
          <span class="swatch" style={{ background: DONE }} /> {t("PSUs done")}
        </li>
        <li>
          <span class="swatch" style={{ background: PLANNED }} /> {t("The plan (dashed)")}
        </li>
      </ul>
    </div>
  );
}
