/** The draws so far, as the updating matrix, and those to come, as the forecast. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { MatrixWindow, NamedPsu, SurveyForecast } from "../../../web/generated/results";
import { plural, t } from "../../../web/language/text";
import { useAnswer } from "../live";
import { teamName } from "../names";
import { Card, Field, Form, Problem, Table } from "../parts";
import { named, percent, whole } from "../words";

const CELL = 14;
const LEFT = 44;
const TOP = 70;

const decided = (value: number): string => (value === 1 ? t("selected##PSU") : t("skipped##PSU"));

function HeatMap({ matrix: { first, psus, rows } }: { matrix: MatrixWindow }): JSX.Element {
  // Chances are small and alike, so the shades are spread over the range of those below certainty.
  const chances = rows.flatMap((row, step) => row.slice(step).filter((chance) => chance < 1));
  const most = Math.max(0, ...chances);
  const least = Math.min(most, ...chances);
  const colour = (value: number, past: boolean): string => {
    if (past) return value === 1 ? "#00552b" : "#e4e4e4";
    return value === 1
      ? "#c26a00"
      : `hsl(218 80% ${88 - (58 * (value - least)) / (most - least || 1)}%)`;
  };
  const [width, height] = [LEFT + CELL * psus.length, TOP + CELL * rows.length];
  const key: [string, string][] = [
    ["#00552b", t("Selected##PSU")],
    ["#e4e4e4", t("Skipped##PSU")],
    ["#c26a00", t("Certain##PSU")],
    [colour(least, false), t("A chance of {chance}", { chance: percent(least) })],
    [colour(most, false), t("A chance of {chance}", { chance: percent(most) })],
  ];
  return (
    <>
      <ul class="legend">
        {key.map(([background, name]) => (
          <li key={name}>
            <span class="swatch" style={{ background }} />
            {name}
          </li>
        ))}
      </ul>
      <div class="wide" tabIndex={0} role="group" aria-label={t("Heat map")}>
        <svg
          width={width}
          height={height}
          role="img"
          aria-label={t("The updating matrix")}
          font-size="10"
        >
          {psus.map((psu, column) => (
            <text
              key={psu}
              transform={`translate(${LEFT + CELL * column + 11} ${TOP - 4}) rotate(-90)`}
            >
              {psu}
            </text>
          ))}
          {rows.map((row, step) => (
            <g key={step} transform={`translate(${LEFT} ${TOP + CELL * step})`}>
              <text x="-4" y="11" text-anchor="end">
                {first + step}
              </text>
              {row.map((value, column) => (
                <rect
                  key={column}
                  x={CELL * column}
                  width={CELL - 1}
                  height={CELL - 1}
                  fill={colour(value, column < step)}
                >
                  <title>
                    {t("Step {step}, PSU {psu}: {outcome}", {
                      step: first + step,
                      psu: psus[column] ?? "",
                      outcome: column < step ? decided(value) : percent(value),
                    })}
                  </title>
                </rect>
              ))}
            </g>
          ))}
        </svg>
      </div>
    </>
  );
}

export function MatrixPage(): JSX.Element {
  const [where, setWhere] = useState<object>({});
  const { answer, error } = useAnswer<MatrixWindow>("matrix", where);
  return (
    <Card title={t("The updating matrix")}>
      <p>
        {t(
          "Each column is a PSU, in route order, and each row the state after one more draw. A skipped PSU raises the chances of all that follow, and a selected one lowers them.",
        )}
      </p>
      <Form button={t("Show")} act={(args) => Promise.resolve(setWhere(args))}>
        <Field
          label={t("Leg")}
          name="leg"
          type="number"
          min={1}
          max={answer?.legs}
          placeholder="1"
        />
        <Field
          label={t("Up to step")}
          name="step"
          type="number"
          min={0}
          placeholder={t("the latest")}
        />
      </Form>
      <Problem error={error} />
      {answer && (
        <>
          <p class="quiet">
            {plural(
              answer.steps,
              "{team} has taken {count} step on this leg.",
              "{team} has taken {count} steps on this leg.",
              { team: teamName(answer.team) },
            )}
          </p>
          <HeatMap matrix={answer} />
        </>
      )}
    </Card>
  );
}

export function ForecastPage(): JSX.Element {
  const { answer, error } = useAnswer<SurveyForecast>("forecast");
  const place = (stop: NamedPsu | null): string => (stop ? named(stop) : t("the end"));
  return (
    <Card title={t("Forecast")}>
      <p class="notice warning">
        {t(
          "Use this to warn districts ahead. Never tell a team both of its next stops: it could then choose between them.",
        )}
      </p>
      <Problem error={error} />
      {answer && (
        <Table
          label={t("Forecast")}
          heads={[
            t("Team"),
            t("Now"),
            t("Next, if it is hot"),
            t("Next, if it is not"),
            `>${t("Stops left, about")}`,
            t("Certain whatever is found"),
          ]}
          rows={answer.teams.map((team) =>
            team.current
              ? [
                  teamName(team.team),
                  named(team.current),
                  place(team.if_hot),
                  place(team.if_not_hot),
                  whole(team.expected_left),
                  team.certain.map(named).join(", ") || t("none yet##PSU"),
                ]
              : [teamName(team.team), t("finished"), "", "", 0, ""],
          )}
        />
      )}
    </Card>
  );
}
