/** From a frame to a frozen plan. Every change shows again how the file is read and what would be frozen. */
import type { JSX } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";

import type { Notice, PlanForm, PlanPreview } from "../../../web/generated/results";
import { argumentsOf, ask, floatsOf } from "../api";
import { FrameMap } from "../frame_map";
import { useAnswer } from "../live";
import { ActionButton, Card, Field, Problem, Table, Warnings } from "../parts";
import { spaced, whole } from "../words";
import { type Chosen, DesignFields, OptionField } from "./design_fields";
import { CompareDesigns } from "./compare_designs";

/** Where the server's sentence names flags, this names the form's fields. */
function planWarning({ code, values, text }: Notice, form: PlanForm): string {
  if (code !== "many_visits") return text;
  const count = (name: string): string => whole(Number(values[name]));
  const label = (name: string): string =>
    `“${form.fields.find(({ key }) => key === name)?.label ?? name}”`;
  return (
    `expect about ${count("mean")} visits, and up to ${count("p95")}, for a size of ${count("size")}. ` +
    `To keep them down, raise ${label("threshold")} or ${label("min_cases")}; for CPoSA or ACS you can also set ${label("budget")}`
  );
}

function FrameReading({
  preview: { header, frame, rows = [], points },
  form,
}: {
  preview: PlanPreview;
  form: PlanForm;
}): JSX.Element {
  const floats = useMemo(() => floatsOf(points ?? ""), [points]);
  const heads = Object.keys(rows[0] ?? {});
  return (
    <>
      <div class="fields">
        {form.fields
          .filter(({ section }) => section === "column")
          .map(({ key: name, label }) => (
            <Field
              key={name}
              label={label}
              name={name}
              choices={[
                ["", frame?.columns[name] ? `${frame.columns[name]} (found)` : "None found"],
                ...header.map((column): [string, string] => [column, column]),
              ]}
            />
          ))}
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

function FileFields({ form }: { form: PlanForm }): JSX.Element {
  return (
    <details>
      <summary>A second file, a sheet, or only some rows</summary>
      <div class="fields">
        {form.fields
          .filter(({ section }) => section === "file")
          .map((field) => (
            <OptionField key={field.key} field={field} />
          ))}
      </div>
    </details>
  );
}

export function PlanningPage(): JSX.Element {
  const { answer, error } = useAnswer<PlanForm>("plan_form");
  const kept = useRef(answer);
  // What was typed must outlast a question that goes unanswered.
  kept.current = answer ?? kept.current;
  return kept.current ? <Planning options={kept.current} /> : <Problem error={error} />;
}

function Planning({ options }: { options: PlanForm }): JSX.Element {
  const [seen, setSeen] = useState<{
    args: Record<string, unknown>;
    preview?: PlanPreview;
    error?: Error;
  }>();
  const [stale, setStale] = useState(false);
  const [chosen, choose] = useState<Chosen>({
    design: options.designs[0]?.value ?? "",
    initial: "",
  });
  const form = useRef<HTMLFormElement>(null);
  const turn = useRef(0);
  const preview = seen?.preview;

  const look = async (mine: number): Promise<void> => {
    if (!form.current || mine !== turn.current) return;
    let args = {};
    const outcome = await argumentsOf(form.current)
      .then((read) => ask<PlanPreview>("preview", (args = read)))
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
      choose({ design: target.value, initial: "" });
    if (target instanceof HTMLSelectElement && target.name === "initial")
      choose({ ...chosen, initial: target.value });
    setStale(true);
    const mine = ++turn.current;
    setTimeout(() => void look(mine), 400);
  };

  return (
    <>
      <form ref={form} class="stack" onInput={changed} onSubmit={(event) => event.preventDefault()}>
        <Card title="1. The frame">
          <p>
            A CSV, xlsx or GeoJSON file with one row for each area (PSU): its id, its population
            and, if you have it, its position.
          </p>
          <Field label="Frame file" name="frame" type="file" />
          <FileFields form={options} />
          <Problem error={seen?.error ?? (preview?.frame ? undefined : preview?.fault)} />
          {preview && <FrameReading preview={preview} form={options} />}
        </Card>
        <Card title="2. The design">
          <DesignFields form={options} chosen={chosen} />
          <Problem error={preview?.frame && preview.fault} />
        </Card>
      </form>
      <Card title="3. Try it">
        {seen && preview?.plan ? (
          <CompareDesigns
            designs={options.designs}
            plan={seen.args}
            header={preview.header}
            placed={Boolean(preview.points)}
          />
        ) : (
          <p class="quiet">Once there is a plan, you can simulate it here.</p>
        )}
      </Card>
      <Card title="4. Freeze">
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
            {preview.plan.notes?.map((note) => (
              <p key={note}>{note}</p>
            ))}
            <Warnings
              warnings={preview.plan.notices.map((notice) => planWarning(notice, options))}
            />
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
    </>
  );
}
