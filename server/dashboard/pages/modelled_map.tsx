/** The modelled prevalence of every PSU. It has a page of its own, apart from the estimates. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { ModelledMap } from "../../../web/generated/results";
import { ApiError, download } from "../api";
import { useAnswer } from "../live";
import { Card, Field, Form, Picture, Problem, Table, usePaging, Warnings } from "../parts";
import { capital, limits, named, rate, whole } from "../words";

function Districts({ map }: { map: ModelledMap }): JSX.Element {
  const { shown, more } = usePaging(map.districts);
  return (
    <Card title="Modelled cases by district">
      <Table
        label="Modelled cases by district"
        heads={[
          "District",
          ">PSUs",
          ">Visited",
          ">People",
          ">Modelled cases",
          ">Per 100,000",
          `>PSUs above ${rate(map.threshold)}`,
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
    <Card title="Places to search first">
      <p>Those not visited, by their modelled prevalence. The download ranks them all.</p>
      <Table
        label="Places to search first"
        empty="Every PSU has been visited."
        heads={[
          "PSU",
          ">People",
          ">Modelled, per 100,000",
          ">95% limits",
          `>Chance above ${rate(map.threshold)}`,
        ]}
        rows={map.places.map((place) => [
          [named(place), place.district].filter(Boolean).join(", "),
          whole(place.population),
          rate(place.modelled_prevalence),
          limits(place),
          `${whole(100 * place.chance_above)}%`,
        ])}
      />
    </Card>
  );
}

export function ModelledMapPage(): JSX.Element {
  const [threshold, setThreshold] = useState<number>();
  const { answer: map, error } = useAnswer<ModelledMap>("map", { threshold });
  if (error instanceof ApiError && ["map_needs_results", "not_coordinator"].includes(error.code))
    return <p class="notice good">{capital(error.message)}.</p>;
  if (!map) return error ? <Problem error={error} /> : <p role="status">Fitting the model…</p>;
  const change = ({ threshold: given }: Record<string, unknown>): Promise<void> =>
    Promise.resolve(setThreshold(typeof given === "number" ? given / 1e5 : undefined));
  return (
    <>
      <Card title="Modelled prevalence">
        <p>
          <strong>These figures are modelled, and are not the survey’s estimate.</strong> A model of
          the confirmed cases in {whole(map.results)} PSUs gives them for all {whole(map.psus)},
          from their positions and these covariates: {map.covariates.join(", ")}. It cannot see a
          cluster that lies far from every visit.
        </p>
        <Warnings warnings={map.warnings} />
        <Form button="Show" act={change}>
          <Field
            label="Threshold, per 100,000"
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
            <Picture svg={svg} label={`Map. ${title}`} />
          </Card>
        ))}
      </div>
      {map.districts.length > 0 && <Districts map={map} />}
      <Places map={map} />
      <Card title="Download">
        <Form
          button="Download the modelled map"
          act={(args) => download("map_file", { ...args, threshold })}
        >
          <Field
            label="Format"
            name="format"
            choices={[
              ["xlsx", "Excel"],
              ["csv", "CSV"],
              ["geojson", "GeoJSON"],
              ["html", "A page to print"],
            ]}
          />
          {map.districts.length > 0 && (
            <Field label="A row for each district" name="districts" type="checkbox" />
          )}
        </Form>
      </Card>
    </>
  );
}
