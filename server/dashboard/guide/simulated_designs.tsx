/** What simulation showed of each design, as plots and as a table. */
import type { JSX } from "preact";

import type { SimulatedDesign } from "../../../web/generated/results";
import { designName } from "../../../web/language/messages";
import { t } from "../../../web/language/text";
import { Table } from "../parts";
import { percent, whole } from "../words";

/** By their code names, of which "acs:lpm" has that of an initial design too. */
type Designs = [string, SimulatedDesign][];
type Range = [low: number, middle: number, high: number];

export function titleOf(design: string): string {
  const [name = "", initial] = design.split(":");
  return initial
    ? t("{design}, starting from: {initial}", {
        design: designName(name),
        initial: designName(initial),
      })
    : designName(name);
}

const roughly = (share?: number | null): string => percent(Math.round(100 * (share ?? 0)) / 100);

function RangePlot({
  title,
  note,
  designs,
  marked,
  rangeOf,
  format,
}: {
  title: string;
  note: string;
  designs: Designs;
  marked?: string;
  rangeOf: (design: SimulatedDesign) => Range;
  format: (value: number) => string;
}): JSX.Element {
  const most = Math.max(...designs.flatMap(([, design]) => rangeOf(design)), 1e-9);
  const at = (value: number): string => `${(98 * Math.max(value, 0)) / most}%`;
  return (
    <figure class="range-plot">
      <figcaption>
        <strong>{title}</strong> <small>{note}</small>
      </figcaption>
      {designs.map(([name, design]) => {
        const [low, middle, high] = rangeOf(design);
        return (
          <div key={name} class={name === marked ? "marked" : ""}>
            <span>{titleOf(name)}</span>
            <b>{format(middle)}</b>
            <svg aria-hidden="true">
              <rect width={at(middle)} height="100%" />
              <line x1={at(low)} x2={at(high)} y1="50%" y2="50%" />
            </svg>
          </div>
        );
      })}
    </figure>
  );
}

export function SimulatedDesigns(shown: { designs: Designs; marked?: string }): JSX.Element {
  return (
    <>
      <div class="pictures">
        <RangePlot
          {...shown}
          title={t("Cases found")}
          note={t("More is better. The line holds 9 surveys in 10.")}
          rangeOf={({ cases, mean_cases }) => [cases.p5 ?? 0, mean_cases, cases.p95 ?? 0]}
          format={whole}
        />
        <RangePlot
          {...shown}
          title={t("Typical error of the estimate")}
          note={t("Less is better. The line shows how far the simulation itself may be off.")}
          rangeOf={({ estimators, primary }) => {
            const error = estimators[primary]?.rmse ?? 0;
            const doubt = 2 * (estimators[primary]?.rmse_error ?? 0);
            return [error - doubt, error, error + doubt];
          }}
          format={roughly}
        />
      </div>
      <Table
        label={t("Designs compared")}
        heads={[
          t("Design"),
          ...[
            t("PSUs visited"),
            t("Cases found"),
            t("Precision"),
            t("Limits hold"),
            t("Cost"),
            t("Cost per case"),
          ].map((head) => `>${head}`),
        ]}
        rows={shown.designs.map(([name, tried]) => {
          const { width, coverage } = tried.estimators[tried.primary] ?? {};
          const perCase = tried.cost_per_case.mean;
          return [
            titleOf(name),
            whole(tried.mean_size),
            whole(tried.mean_cases),
            `± ${roughly((width ?? 0) / 2)}`,
            roughly(coverage),
            whole(tried.cost.mean ?? 0),
            perCase === null ? "–" : whole(perCase),
          ];
        })}
      />
      <p class="quiet">
        {t(
          "The typical error is the root mean squared error, and the precision is the reach of the 95% limits either way. Both are shares of the true prevalence.",
        )}
      </p>
    </>
  );
}
