/** The field manager's page: progress, the quality of the work, and what stands out. */
import type { ComponentChildren, JSX } from "preact";

import type {
  FieldRate,
  FieldRates,
  Monitoring,
  Overview,
  RatesRow,
} from "../../../web/generated/results";
import { t } from "../../../web/language/text";
import { useAnswer } from "../live";
import { teamName } from "../names";
import { Card, Problem, Table, usePaging } from "../parts";
import { capital, fixed, named } from "../words";
import { Attention } from "./attention";
import { ProgressCards } from "./monitoring_progress";
import { RecordLink, valueName } from "./record_parts";

const measures = (): [keyof FieldRates, string, string][] => [
  ["participation", t("Participation"), t("of the people invited.")],
  ["screened", t("Screened"), t("of the participants.")],
  ["screened_positive", t("Screened positive"), t("of the people screened.")],
  [
    "no_specimen",
    t("Missing specimen"),
    t(
      "of the participants who did not screen negative. A specimen that gave no result is missing too.",
    ),
  ],
];

function RateCell({ count, of, outlying }: FieldRate): JSX.Element {
  if (of === 0) return <>–</>;
  return (
    <>
      {outlying && <span class="tag orange">{t("Stands out")}</span>}{" "}
      {t("{number}%", { number: fixed((100 * count) / of, 1) })}{" "}
      <small>{t("({count} of {of})", { count, of })}</small>
    </>
  );
}

function RatesCard({
  title,
  head,
  rows,
  all,
  nameOf,
}: {
  title: string;
  head: string;
  rows: RatesRow[];
  all: FieldRates;
  nameOf: (row: RatesRow) => ComponentChildren;
}): JSX.Element | null {
  const used = measures().filter(
    ([key]) => all[key].count > 0 || (key === "no_specimen" && all[key].of > 0),
  );
  const standsOut = (row: RatesRow): number => Number(used.some(([key]) => row[key].outlying));
  const { shown, more } = usePaging(
    rows.length > 20 ? [...rows].sort((a, b) => standsOut(b) - standsOut(a)) : rows,
  );
  if (rows.length === 0) return null;
  const cells = (rates: FieldRates): JSX.Element[] =>
    used.map(([key]) => <RateCell key={key} {...rates[key]} />);
  return (
    <Card title={title}>
      <Table
        label={title}
        heads={[head, ...used.map(([, name]) => `>${name}`)]}
        rows={[
          [<strong>{t("Whole survey")}</strong>, ...cells(all)],
          ...shown.map((row) => [nameOf(row), ...cells(row)]),
        ]}
      />
      {more}
    </Card>
  );
}

export function MonitoringPage({ overview }: { overview: Overview }): JSX.Element {
  const { answer, error } = useAnswer<Monitoring>("monitoring");
  if (!answer) return error ? <Problem error={error} /> : <p role="status">{t("Loading…")}</p>;
  const { progress, rates, outliers } = answer;
  const { all } = rates;
  const known = all.participation.of > 0;
  return (
    <>
      <ProgressCards progress={progress} status={overview.status} />
      <Card title={t("What stands out")}>
        {outliers.length === 0 && (
          <p>
            {known
              ? t("No team, PSU, sex or age stands out.")
              : t(
                  "There is nothing to compare yet. It takes closed PSUs with their people, or with their number of eligible people.",
                )}
          </p>
        )}
        <Attention items={outliers} />
        <details>
          <summary>{t("How to read this page")}</summary>
          <p>
            {t(
              "A team, PSU, sex or age stands out when it differs by more than chance and the usual variation between PSUs can explain. Where nothing is wrong, at most about 1 survey in 20 shows one at a given time. It is a reason to ask, and no proof of a fault.",
            )}
          </p>
          <p>{t("The shares count the people of closed PSUs, without weights.")}</p>
          <ul>
            {measures().map(([key, name, base]) => (
              <li key={key}>{t("{field}: {value}", { field: name, value: base })}</li>
            ))}
          </ul>
        </details>
      </Card>
      {known && (
        <>
          <RatesCard
            title={t("By team")}
            head={t("Team")}
            rows={rates.teams}
            all={all}
            nameOf={({ group }) => teamName(group)}
          />
          <RatesCard
            title={t("By sex")}
            head={t("Sex")}
            rows={rates.sexes}
            all={all}
            nameOf={({ group }) => capital(valueName("sex", group))}
          />
          <RatesCard
            title={t("By age")}
            head={t("Age")}
            rows={rates.ages}
            all={all}
            nameOf={({ group }) => (group === "unknown" ? capital(valueName("sex", group)) : group)}
          />
          <RatesCard
            title={t("By PSU")}
            head={t("PSU")}
            rows={rates.psus}
            all={all}
            nameOf={({ group: psu, name, team }) => (
              <>
                <RecordLink view="psu" psu={psu}>
                  {named({ psu, name })}
                </RecordLink>{" "}
                <small>{teamName(team)}</small>
              </>
            )}
          />
        </>
      )}
    </>
  );
}
