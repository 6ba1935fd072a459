/** People, or PSUs' counts, that were recorded with ODK, Kobo or paper: a preview, and then the import. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { ImportReport, ImportValue } from "../../../web/generated/results";
import { nameOf, word } from "../../../web/language/messages";
import { t } from "../../../web/language/text";
import { ask } from "../api";
import { useAction } from "../live";
import { ActionButton, Card, Field, Form, Notices, Problem, Table, usePaging } from "../parts";
import { capital, subjectOfRow, whole } from "../words";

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
const switches = (): [string, string][] => [
  ["replace", t("Where the survey has another value, use the file’s")],
  ["prefix_psu", t("Each PSU numbers its people anew")],
  ["leave_open", t("Add the people, and end no stop")],
];

/** By COLUMN:WORD. */
type Chosen = Record<string, string>;

function Words({
  values,
  choose,
}: {
  values: ImportValue[];
  choose?: (key: string, meaning: string) => void;
}): JSX.Element {
  const { shown, more } = usePaging(values.filter(({ value, means }) => value !== means));
  return (
    <>
      <Table
        label={t("Words of the imported file")}
        heads={[t("Column"), t("The file says"), `>${t("Rows")}`, t("Taken to mean")]}
        rows={shown.map(({ field, value, count, means, choices }) => [
          nameOf("field", field),
          value,
          whole(count),
          <select
            aria-label={`${capital(nameOf("field", field))}: ${value}`}
            value={means === "" ? "none" : (means ?? "")}
            disabled={!choose}
            onChange={({ currentTarget }) => choose?.(`${field}:${value}`, currentTarget.value)}
          >
            {means === null && <option value="">{t("Not known: choose")}</option>}
            {[...choices, "none"].map((choice) => (
              <option key={choice} value={choice}>
                {choice === "none" ? t("No value") : capital(nameOf("value", choice))}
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
        label={t("Rows that are not used")}
        heads={[`>${t("Line")}`, t("About"), t("Why it is not used")]}
        rows={shown.map(({ line, subject, reason }) => [
          line,
          subjectOfRow(subject),
          reason.code === "word_not_understood"
            ? t("Choose above what its word or code means")
            : capital(word(reason)),
        ])}
      />
      {more}
    </>
  );
}

function heading({ applied, kind }: ImportReport): string {
  if (kind === "people") return applied ? t("Imported people.") : t("Preview of people.");
  return applied ? t("Imported counts.") : t("Preview of counts.");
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
    <Card title={t("Import from ODK, Kobo or paper")}>
      <Form button={t("Preview the import")} act={preview}>
        <Field
          label={t("File of people or counts")}
          name="file"
          type="file"
          required
          hint={t(
            "CSV or Excel, with a row for each person or each PSU. It is safe to import it again.",
          )}
        />
        <details>
          <summary>{t("The file’s columns, and other choices")}</summary>
          <div class="fields">
            {COLUMNS.map((name) => (
              <Field
                key={name}
                label={t("Its column of {field}", { field: nameOf("field", name) })}
                name={name}
              />
            ))}
            <Field label={t("Its sheet")} name="sheet" />
            <Field
              label={t("Codes for an unknown age")}
              name="no_age"
              hint={t("Such as 99, 999")}
            />
            <Field
              label={t("File of submissions")}
              name="parents"
              type="file"
              hint={t("For a repeat group of ODK Central")}
            />
            {switches().map(([name, label]) => (
              <Field key={name} label={label} name={name} type="checkbox" />
            ))}
          </div>
        </details>
      </Form>
      {seen && report && (
        <>
          <p class={unused > 0 ? "notice warning" : "notice good"} role="status">
            {heading(report)}{" "}
            {t(
              "New: {added}. Updated: {updated}. Nothing new: {unchanged}. Not used: {unused}. Stops ended: {closed}; still open: {open}.",
              {
                added: report.added,
                updated: report.updated,
                unchanged: report.unchanged + report.ignored,
                unused,
                closed: report.closed,
                open: report.left_open,
              },
            )}
          </p>
          <p class="quiet">
            {t("Columns: {columns}.", {
              columns: Object.entries(report.columns)
                .map(([key, header]) =>
                  t("{field} is “{header}”", { field: nameOf("field", key), header }),
                )
                .join(", "),
            })}
          </p>
          <Notices notices={[...report.notes, ...report.notices]} />
          <Words
            values={report.values}
            choose={
              report.applied
                ? undefined
                : (key, meaning) => run(() => send(seen.args, { ...seen.chosen, [key]: meaning }))
            }
          />
          <Problem error={error} />
          <UnusedRows report={report} />
          {!report.applied &&
            report.added + report.updated + report.closed + report.unchanged > 0 && (
              <ActionButton act={() => send(seen.args, seen.chosen, true)}>
                {unused > 0 ? t("Import all but the rows listed above") : t("Import##verb")}
              </ActionButton>
            )}
        </>
      )}
    </Card>
  );
}
