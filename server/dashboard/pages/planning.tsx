/** From a frame to a frozen plan. Every change shows again how the file is read and what would be frozen. */
import type { JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";

import { argumentsOf, ask, floatsOf } from "../api";
import { FrameMap } from "../frame_map";
import { ActionButton, Card, Field, Problem, Table, Warnings } from "../parts";
import { spaced, whole } from "../words";

interface Preview {
  header: string[];
  fault?: string;
  frame?: { psus: number; population: number; columns: Record<string, string>; warnings: string[] };
  rows?: Record<string, string | number>[];
  points?: string;
  plan?: {
    warnings: string[];
    legs: { team: string; stratum: string; psus: number; population: number; size: number }[];
  };
}

const COLUMNS = {
  id: "Id",
  name: "Name",
  population: "Population",
  lat: "Latitude",
  lon: "Longitude",
  x: "Planar x",
  y: "Planar y",
  stratum: "Stratum",
  known_cases: "Known cases",
};

function FrameReading({
  preview: { header, frame, rows = [], points },
}: {
  preview: Preview;
}): JSX.Element {
  const floats = useMemo(() => floatsOf(points ?? ""), [points]);
  const heads = Object.keys(rows[0] ?? {});
  return (
    <>
      <div class="fields">
        {Object.entries(COLUMNS).map(([name, label]) => (
          <Field
            key={name}
            label={`${label} column`}
            name={name}
            choices={[
              ["", frame?.columns[name] ? `${frame.columns[name]} (found)` : "None found"],
              ...header.map((column): [string, string] => [column, column]),
            ]}
          />
        ))}
        <Field
          label="Decimal mark"
          name="decimal"
          choices={[
            ["", "Find it"],
            ["point", "Point"],
            ["comma", "Comma"],
          ]}
        />
      </div>
      {frame && (
        <>
          <p class="notice good" role="status">
            Read {whole(frame.psus)} PSUs with {whole(frame.population)} people. The first rows:
          </p>
          <Warnings warnings={frame.warnings} />
          <Table
            label="The first rows"
            heads={heads.map(spaced)}
            rows={rows.map((row) => heads.map((head) => row[head]))}
          />
          <FrameMap points={floats} />
        </>
      )}
    </>
  );
}

function DesignFields({ acs }: { acs: boolean }): JSX.Element {
  const estimators = acs ? ["ht", "hh"] : ["ratio", "pseudo_ht", "assisted"];
  return (
    <div class="fields">
      <Field label="Title" name="title" />
      <Field
        label="Design"
        name="design"
        choices={[
          ["cposa", "CPoSA: a route, with a minimum size"],
          ["posa", "PoSA: a route, with no minimum"],
          ["acs", "Adaptive cluster sampling"],
        ]}
      />
      <Field
        label="PSUs to select"
        name="size"
        type="number"
        min={1}
        hint="Before any that hot ones bring in"
      />
      <Field label="Teams" name="teams" type="number" min={1} defaultValue={1} />
      <Field
        label="Hot from this share positive"
        name="threshold"
        placeholder="0.005"
        hint="0.005 is 500 per 100,000. Or a column’s name"
      />
      <Field label="Or hot from this many cases" name="min_cases" type="number" min={1} />
      {acs ? (
        <>
          <Field
            key="neighbours"
            label="Neighbours"
            name="neighbours"
            choices={[
              ["nearest:4", "The 4 nearest"],
              ["nearest:8", "The 8 nearest"],
              ["grid", "Cells of a grid that share an edge"],
              ["reported", "Contacts that the team reports"],
              ["file", "From a file of links"],
            ]}
          />
          <Field
            key="links"
            label="File of links"
            name="links"
            type="file"
            hint="With the columns from and to"
          />
          <Field
            key="initial"
            label="Initial sample, if already drawn"
            name="initial_sample"
            type="file"
            hint="With a column id"
          />
          <Field
            key="budget"
            label="Most units to visit in all"
            name="budget"
            type="number"
            min={1}
            placeholder="no limit"
          />
        </>
      ) : (
        <Field
          key="run"
          label="Most forced stops in a row"
          name="max_run"
          type="number"
          min={0}
          placeholder="no limit"
        />
      )}
      <Field
        label="People to sample in each PSU"
        name="take"
        type="number"
        min={1}
        placeholder="everyone"
      />
      <Field
        label="Primary estimator"
        name="estimator"
        choices={estimators.map((name) => [name, name])}
      />
      <Field
        label="Screening makes a PSU hot"
        name="screening"
        type="checkbox"
        hint="For tests that take weeks"
      />
      <Field label="People’s ids end in a Luhn check digit" name="check_digit" type="checkbox" />
    </div>
  );
}

export function PlanningPage(): JSX.Element {
  const [seen, setSeen] = useState<{ args: object; preview?: Preview; error?: Error }>();
  const [stale, setStale] = useState(false);
  const [acs, setAcs] = useState(false);
  const form = useRef<HTMLFormElement>(null);
  const turn = useRef(0);
  const preview = seen?.preview;

  const look = async (mine: number): Promise<void> => {
    if (!form.current || mine !== turn.current) return;
    let args = {};
    const outcome = await argumentsOf(form.current)
      .then((read) => ask<Preview>("preview", (args = read)))
      .then(
        (answer) => ({ preview: answer }),
        (error: Error) => ({ error }),
      );
    if (mine !== turn.current) return;
    setSeen({ args, ...outcome });
    setStale(false);
  };
  const changed = ({ target }: Event): void => {
    if (target instanceof HTMLSelectElement && target.name === "design")
      setAcs(target.value === "acs");
    setStale(true);
    const mine = ++turn.current;
    setTimeout(() => void look(mine), 400);
  };

  return (
    <form ref={form} class="stack" onInput={changed} onSubmit={(event) => event.preventDefault()}>
      <Card title="1. The frame">
        <p>
          A CSV file with one row for each area (PSU), in travelling order: its id, its population
          and, if you have it, its position.
        </p>
        <Field label="Frame file" name="frame" type="file" />
        <Problem error={seen?.error ?? (preview?.frame ? undefined : preview?.fault)} />
        {preview && <FrameReading preview={preview} />}
      </Card>
      <Card title="2. The design">
        <DesignFields acs={acs} />
      </Card>
      <Card title="3. Freeze">
        <Problem error={preview?.frame && preview.fault} />
        {preview?.plan ? (
          <>
            <Table
              label="Legs"
              heads={["Team", "Stratum", ">PSUs", ">People", ">To select"]}
              rows={preview.plan.legs
                .slice(0, 200)
                .map((leg) => [
                  leg.team,
                  leg.stratum || "–",
                  whole(leg.psus),
                  whole(leg.population),
                  leg.size,
                ])}
            />
            <Warnings warnings={preview.plan.warnings} />
            <p>
              Freezing fixes the frame, the route, the probabilities and a secret seed. It cannot be
              undone.
            </p>
            {stale ? (
              <p class="quiet">Checking…</p>
            ) : (
              <ActionButton act={() => ask("plan", seen?.args)}>Freeze this plan</ActionButton>
            )}
          </>
        ) : (
          <p class="quiet">Choose a frame and the number of PSUs to see the plan.</p>
        )}
      </Card>
    </form>
  );
}
