/** The modelled prevalence of every PSU. It has a page of its own, apart from the estimates. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { ModelledMap } from "../../../web/generated/results";
import { language } from "../../../web/language/language";
import { t } from "../../../web/language/text";
import { ApiError, download } from "../api";
import { useAnswer } from "../live";
import { Card, Field, Form, Notices, Picture, Problem, Table, usePaging } from "../parts";
import { capital, limits, named, rate, whole } from "../words";

/** The others are the frame's own columns. */
function covariateName(name: string): string {
  if (name === "population") return t("population");
  return name === "known cases" ? t("known cases") : name;
}

function Districts({ map }: { map: ModelledMap }): JSX.Element {
  const { shown, more } = usePaging(map.districts);
  return (
    <Card title={t("Modelled cases by district")}>
      <Table
        label={t("Modelled cases by district")}
        heads={[
          t("District"),
          `>${t("PSUs")}`,
          `>${t("Visited##PSUs")}`,
          `>${t("People")}`,
          `>${t("Modelled cases")}`,
          `>${t("Per 100,000")}`,
          `>${t("PSUs above {rate}", { rate: rate(map.threshold) })}`,
        ]}
        rows={shown.map((one) => [
          one.district,
          whole(one.psus),
          whole(one.visited),
          whole(one.population),
          whole(one.modelled_cases),
          rate(one.modelled_prevalence),
          whole(one.psus_above),
        ])}
      />
      {more}
    </Card>
  );
}

function Places({ map }: { map: ModelledMap }): JSX.Element {
  return (
    <Card title={t("Places to search first")}>
      <p>{t("Those not visited, by their modelled prevalence. The download ranks them all.")}</p>
      <Table
        label={t("Places to search first")}
        empty={t("Every PSU has been visited.")}
        heads={[
          t("PSU"),
          `>${t("People")}`,
          `>${t("Modelled, per 100,000")}`,
          `>${t("95% limits")}`,
          `>${t("Chance above {rate}", { rate: rate(map.threshold) })}`,
        ]}
        rows={map.places.map((place) => [
          [named(place), place.district].filter(Boolean).join(", "),
          whole(place.population),
          rate(place.modelled_prevalence),
          limits(place),
          t("{number}%", { number: whole(100 * place.chance_above) }),
        ])}
      />
    </Card>
  );
}

export function ModelledMapPage(): JSX.Element {
  const [threshold, setThreshold] = useState<number>();
  const { answer: map, error } = useAnswer<ModelledMap>("map", {
    threshold,
    language: language.value,
  });
  if (error instanceof ApiError && ["map_needs_results", "not_coordinator"].includes(error.code))
    return <p class="notice good">{capital(error.message)}.</p>;
  if (!map)
    return error ? <Problem error={error} /> : <p role="status">{t("Fitting the model…")}</p>;
  const change = ({ threshold: given }: Record<string, unknown>): Promise<void> =>
    Promise.resolve(setThreshold(typeof given === "number" ? given / 1e5 : undefined));
  return (
    <>
      <Card title={t("Modelled prevalence")}>
        <p>
          <strong>{t("These figures are modelled, and are not the survey’s estimate.")}</strong>{" "}
          {t(
            "A model of the confirmed cases in {results} PSUs gives them for all {psus}, from their positions and these covariates: {covariates}. It cannot see a cluster that lies far from every visit.",
            {
              results: map.results,
              psus: map.psus,
              covariates: map.covariates.map(covariateName).join(", "),
            },
          )}
        </p>
        <Notices notices={map.notices} />
        <Form button={t("Show")} act={change}>
          <Field
            label={t("Threshold, per 100,000")}
            name="threshold"
            type="number"
            step="any"
            min={0.001}
            max={99_999}
            placeholder={rate(map.threshold)}
          />
        </Form>
      </Card>
      <div class="pictures">
        {map.figures.map(({ title, svg }, i) => (
          <Card key={i} title={title}>
            <Picture svg={svg} label={t("Map. {title}", { title })} />
          </Card>
        ))}
      </div>
      {map.districts.length > 0 && <Districts map={map} />}
      <Places map={map} />
      <Card title={t("Download")}>
        <Form
          button={t("Download the modelled map")}
          act={(args) => download("map_file", { ...args, threshold })}
        >
          <Field
            label={t("Format")}
            name="format"
            choices={[
              ["xlsx", "Excel"],
              ["csv", "CSV"],
              ["geojson", "GeoJSON"],
              ["html", t("A page to print")],
            ]}
          />
          {map.districts.length > 0 && (
            <Field label={t("A row for each district")} name="districts" type="checkbox" />
          )}
        </Form>
      </Card>
    </>
  );
}
