/** People, or PSUs' counts, that were recorded with ODK, Kobo or paper: a preview, and then the import. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { ImportReport, ImportValue } from "../../../web/generated/results";
import { ask } from "../api";
import { useAction } from "../live";
import { ActionButton, Card, Field, Form, Problem, Table, usePaging, Warnings } from "../parts";
import { capital, spaced, whole } from "../words";

const COLUMNS = [
  "psu",
  "person",
  "household",
  "sex",
  "age",
  "eligible",
  "took_part",
  "screening",
  "specimen",
  "test",
  "examined",
  "positive",
  "pending",
];
const CHOICES: [string, string][] = [
  ["replace", "Where the survey has another value, use the file’s"],
  ["prefix_psu", "Each PSU numbers its people anew"],
  ["leave_open", "Add the people, and end no stop"],
];

/** By COLUMN:WORD. */
type Chosen = Record<string, string>;

function Words({
  values,
  choose,
}: {
  values: ImportValue[];
  choose?: (word: string, meaning: string) => void;
}): JSX.Element {
  const { shown, more } = usePaging(values.filter(({ value, means }) => value !== means));
  return (
    <>
      <Table
        label="Words of the imported file"
        heads={["Column", "The file says", ">Rows", "Taken to mean"]}
        rows={shown.map(({ field, value, count, means, choices }) => [
          spaced(field),
          value,
          whole(count),
          <select
            aria-label={`${capital(spaced(field))}: ${value}`}
            value={means === "" ? "none" : (means ?? "")}
            disabled={!choose}
            onChange={({ currentTarget }) => choose?.(`${field}:${value}`, currentTarget.value)}
          >
            {means === null && <option value="">Not known: choose</option>}
            {[...choices, "none"].map((choice) => (
              <option key={choice} value={choice}>
                {choice === "none" ? "No value" : capital(spaced(choice))}
              </option>
            ))}
          </select>,
        ])}
      />
      {more}
    </>
  );
}

function UnusedRows({ report }: { report: ImportReport }): JSX.Element {
  const { shown, more } = usePaging([...report.faulty, ...report.differing]);
  return (
    <>
      <Table
        label="Rows that are not used"
        heads={[">Line", "About", "Why it is not used"]}
        rows={shown.map(({ line, subject, why, reason }) => [
          line,
          subject,
          reason.code === "word_not_understood"
            ? "Choose above what its word or code means"
            : capital(why),
        ])}
      />
      {more}
    </>
  );
}

export function ImportCard(): JSX.Element {
  const [seen, setSeen] = useState<{
    args: Record<string, unknown>;
    chosen: Chosen;
    report: ImportReport;
  }>();
  const { error, run } = useAction();
  const send = async (
    args: Record<string, unknown>,
    chosen: Chosen,
    apply = false,
  ): Promise<void> => {
    const { no_age, ...rest } = args;
    const means = Object.entries(chosen).map((pair) => pair.join("="));
    if (typeof no_age === "string")
      means.push(...no_age.split(",").map((code) => `age:${code.trim()}=none`));
    setSeen({
      args,
      chosen,
      report: await ask("import", { ...rest, means, apply, skip_faulty: apply }),
    });
  };
  const preview = (args: Record<string, unknown>): Promise<void> => {
    setSeen(undefined);
    return send(args, {});
  };
  const report = seen?.report;
  const unused = report ? report.faulty.length + report.differing.length : 0;
  return (
    <Card title="Import from ODK, Kobo or paper">
      <Form button="Preview the import" act={preview}>
        <Field
          label="File of people or counts"
          name="file"
          type="file"
          required
          hint="CSV or Excel, with a row for each person or each PSU. It is safe to import it again."
        />
        <details>
          <summary>The file’s columns, and other choices</summary>
          <div class="fields">
            {COLUMNS.map((name) => (
              <Field key={name} label={`Its column of ${spaced(name)}`} name={name} />
            ))}
            <Field label="Its sheet" name="sheet" />
            <Field label="Codes for an unknown age" name="no_age" hint="Such as 99, 999" />
            <Field
              label="File of submissions"
              name="parents"
              type="file"
              hint="For a repeat group of ODK Central"
            />
            {CHOICES.map(([name, label]) => (
              <Field key={name} label={label} name={name} type="checkbox" />
            ))}
          </div>
        </details>
      </Form>
      {seen && report && (
        <>
          <p class={unused > 0 ? "notice warning" : "notice good"} role="status">
            {report.applied ? "Imported" : "Preview of"} {report.kind}. New: {whole(report.added)}.
            Updated: {whole(report.updated)}. Nothing new:{" "}
            {whole(report.unchanged + report.ignored)}. Not used: {whole(unused)}. Stops ended:{" "}
            {whole(report.closed)}; still open: {whole(report.left_open)}.
          </p>
          <p class="quiet">
            Columns:{" "}
            {Object.entries(report.columns)
              .map(([key, header]) => `${spaced(key)} is “${header}”`)
              .join(", ")}
            .
          </p>
          <Warnings warnings={[...report.notes.map(({ text }) => text), ...report.warnings]} />
          <Words
            values={report.values}
            choose={
              report.applied
                ? undefined
                : (word, meaning) => run(() => send(seen.args, { ...seen.chosen, [word]: meaning }))
            }
          />
          <Problem error={error} />
          <UnusedRows report={report} />
          {!report.applied &&
            report.added + report.updated + report.closed + report.unchanged > 0 && (
              <ActionButton act={() => send(seen.args, seen.chosen, true)}>
                {unused > 0 ? "Import all but the rows listed above" : "Import"}
              </ActionButton>
            )}
        </>
      )}
    </Card>
  );
}
