/** A laboratory's files: what their words mean, what they change, and the rows that are left over. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { CaseDefinitionView, LabReportView, LabRowView } from "../../../web/generated/results";
import { word } from "../../../web/language/messages";
import { t } from "../../../web/language/text";
import { ask } from "../api";
import { useAction, useAnswer } from "../live";
import { ActionButton, Card, Field, Form, Notices, Problem, Table, usePaging } from "../parts";
import { capital, subjectOfRow, whole } from "../words";

const meanings = (): [string, string][] => [
  ["positive", t("Positive")],
  ["negative", t("Negative")],
  ["none", t("No result")],
  ["pending", t("Still pending")],
];
const columns = (): [string, string][] => [
  ["specimen", t("Column for specimen")],
  ["person", t("Column for person")],
  ["result", t("Column for result")],
  ["test_column", t("Column for the test’s name")],
  ["run", t("Column for the run")],
  ["psu", t("Column for PSU")],
  ["positive", t("Column for positive")],
];

type Chosen = Record<string, string>;
const meansOf = (chosen: Chosen): string[] =>
  Object.entries(chosen).map(([value, meaning]) => `${value}=${meaning}`);

function Values({
  label,
  values,
  choose,
}: {
  label: string;
  values: LabReportView["values"];
  choose?: (value: string, meaning: string) => void;
}): JSX.Element | null {
  const { shown, more } = usePaging(values);
  if (values.length === 0) return null;
  return (
    <>
      <Table
        label={label}
        heads={[t("The file says"), `>${t("Rows")}`, t("Taken to mean")]}
        rows={shown.map(({ value, count, means }) => [
          value || `(${t("blank")})`,
          whole(count),
          <select
            aria-label={`${label}: ${value || t("blank")}`}
            value={means ?? ""}
            disabled={!choose}
            onChange={({ currentTarget }) => choose?.(value, currentTarget.value)}
          >
            {means === null && <option value="">{t("Not known: choose")}</option>}
            {meanings().map(([meaning, text]) => (
              <option key={meaning} value={meaning}>
                {text}
              </option>
            ))}
          </select>,
        ])}
      />
      {more}
    </>
  );
}

function Rows({ report }: { report: LabReportView }): JSX.Element {
  const kinds: [LabRowView[], (why: string) => string][] = [
    [report.unmatched, (why) => t("Not used, unmatched: {why}", { why })],
    [report.conflicting, (why) => t("Not used, conflicting: {why}", { why })],
    [report.unreadable, (why) => t("Not used, unreadable: {why}", { why })],
  ];
  const unused = kinds.flatMap(([rows, say]) =>
    rows.map(({ line, subject, reason }) => [
      line,
      subjectOfRow(subject),
      say(reason ? word(reason) : ""),
    ]),
  );
  // Results that overturn others come before routine ones.
  const changes = [...report.changes]
    .sort((a, b) => Number(a.from === "pending") - Number(b.from === "pending"))
    .map(({ line, subject, from_notice, to_notice, reason }) => {
      const change = `${word(from_notice)} → ${word(to_notice)}`;
      return [
        line,
        subjectOfRow(subject),
        reason ? t("{change}: {why}", { change, why: word(reason) }) : change,
      ];
    });
  const { shown, more } = usePaging([...unused, ...changes]);
  return (
    <>
      <Table
        label={t("Rows of the file")}
        heads={[`>${t("Line")}`, t("About"), t("What happens")]}
        rows={shown}
      />
      {more}
    </>
  );
}

export function LaboratoryCard(): JSX.Element {
  const [seen, setSeen] = useState<{ args: object; chosen: Chosen; report: LabReportView }>();
  const { error, run } = useAction();
  const send = async (args: object, chosen: Chosen, apply = false): Promise<void> =>
    setSeen({
      args,
      chosen,
      report: await ask("results", { ...args, means: meansOf(chosen), apply }),
    });
  const preview = ({ retest, ...args }: Record<string, unknown>): Promise<void> => {
    setSeen(undefined);
    return send({ ...args, retest: retest && retest === "retest" }, {});
  };
  const report = seen?.report;
  const unused = report
    ? report.unmatched.length + report.conflicting.length + report.unreadable.length
    : 0;
  return (
    <Card title={t("Laboratory results")}>
      <Form button={t("Preview")} act={preview}>
        <Field
          label={t("Results file")}
          name="file"
          type="file"
          required
          hint={t("CSV or Excel, from a laboratory, ODK Central or Kobo")}
        />
        <Field
          label={t("Test")}
          name="test"
          hint={t(
            "Such as culture, where the file does not say. A result corrects only its own test.",
          )}
        />
        <details>
          <summary>{t("Columns, and other choices")}</summary>
          <div class="fields">
            {columns().map(([name, label]) => (
              <Field key={name} label={label} name={name} />
            ))}
            <Field label={t("Sheet")} name="sheet" />
            <Field
              label={t("Where contacts are traced, the rows are of")}
              name="retest"
              choices={[
                ["", t("Whichever test is pending")],
                ["first", t("First tests")],
                ["retest", t("Retests")],
              ]}
            />
            <Field
              label={t("Match labels that differ only in case, spaces or zeros")}
              name="use_suggestions"
              type="checkbox"
            />
            <Field
              label={t("Let a row with no result withdraw an earlier result")}
              name="withdraw"
              type="checkbox"
            />
          </div>
        </details>
      </Form>
      {seen && report && (
        <>
          <p class={unused > 0 ? "notice warning" : "notice good"} role="status">
            {report.applied
              ? t("Recorded: {count}.", { count: report.changes.length })
              : t("To record: {count}.", { count: report.changes.length })}{" "}
            {t("Nothing new: {unchanged}. Not used: {unused}.", {
              unchanged: report.unchanged,
              unused,
            })}{" "}
            {report.note_notices.map((note) => `${capital(word(note))}.`).join(" ")}
          </p>
          <Values
            label={t("Meaning")}
            values={report.values}
            choose={
              report.applied
                ? undefined
                : (value, meaning) =>
                    run(() => send(seen.args, { ...seen.chosen, [value]: meaning }))
            }
          />
          <Problem error={error} />
          {!report.applied && report.changes.length + unused > 0 && (
            <ActionButton act={() => send(seen.args, seen.chosen, true)}>
              {t("Record these results")}
            </ActionButton>
          )}
          <Rows report={report} />
        </>
      )}
    </Card>
  );
}

export function UnsettledCard(): JSX.Element | null {
  const [chosen, setChosen] = useState<Chosen>({});
  const [suggested, setSuggested] = useState(false);
  const [ticked, setTicked] = useState<number[]>([]);
  const args = { means: meansOf(chosen), use_suggestions: suggested };
  const { answer, error } = useAnswer<LabReportView>("unsettled", args);
  const { shown, more } = usePaging(answer?.unsettled ?? []);
  if (!error && shown.length === 0) return null;
  const dismiss = async (reason: object): Promise<void> => {
    await ask("dismiss", { ...reason, rows: ticked.map(String) });
    setTicked([]);
  };
  return (
    <Card title={t("Unsettled laboratory rows")}>
      <Problem error={error} />
      <p>
        {t("These rows are in no estimate, and may hold cases. A corrected file settles them too.")}
      </p>
      <Table
        label={t("Unsettled rows")}
        heads={[
          t("Choose"),
          t("File"),
          `>${t("Line")}`,
          t("About"),
          t("It says"),
          t("Why it is not used"),
        ]}
        rows={shown.map(({ id, file, line, subject, words, reason }) => [
          <input
            type="checkbox"
            aria-label={t("Row {id}", { id: String(id) })}
            checked={ticked.includes(id)}
            onChange={() =>
              setTicked(
                ticked.includes(id) ? ticked.filter((other) => other !== id) : [...ticked, id],
              )
            }
          />,
          file,
          line,
          subjectOfRow(subject),
          words,
          word(reason),
        ])}
      />
      {more}
      <Values
        label={t("Unsettled meaning")}
        values={answer?.values.filter(({ basis }) => basis !== "usual") ?? []}
        choose={(value, meaning) => setChosen({ ...chosen, [value]: meaning })}
      />
      <Field
        label={t("Take the suggested labels")}
        type="checkbox"
        checked={suggested}
        onChange={() => setSuggested(!suggested)}
      />
      {answer && answer.changes.length + answer.unchanged > 0 && (
        <ActionButton act={() => ask("unsettled", { ...args, apply: true })}>
          {t("Record the {count} that can be used now", {
            count: answer.changes.length + answer.unchanged,
          })}
        </ActionButton>
      )}
      <Form button={t("Dismiss the chosen rows")} act={dismiss}>
        <Field
          label={t("Reason for dismissing")}
          name="why"
          required
          hint={t("Such as: quality controls")}
        />
      </Form>
    </Card>
  );
}

export function CaseDefinitionCard(): JSX.Element {
  const { answer, error } = useAnswer<CaseDefinitionView>("cases");
  const save = async ({ ways }: { ways?: unknown }): Promise<string> => {
    await ask("cases", {
      ways: typeof ways === "string" ? ways.split(",").filter((way) => way.trim()) : [],
    });
    return t("Saved. Every estimate now follows it.");
  };
  return (
    <Card title={t("What makes a case")}>
      <Problem error={error} />
      {answer && (
        <>
          <p>
            {answer.ways.length === 0
              ? t("Any positive result that was not withdrawn.")
              : t("Positive results of: {tests}.", { tests: answer.ways.join(t(", or ")) })}
          </p>
          <Notices notices={answer.notices} />
          <Table
            label={t("Tests")}
            heads={[t("Test"), `>${t("Results")}`, `>${t("Positive##count")}`]}
            empty={t("No laboratory result has come yet.")}
            rows={answer.tests.map(({ test, results, positive }) => [
              test || t("(no name)"),
              whole(results),
              whole(positive),
            ])}
          />
          <Form button={t("Save the definition")} act={save}>
            <Field
              label={t("Tests that make a case")}
              name="ways"
              defaultValue={answer.ways.join(", ")}
              hint={t(
                "“culture, xpert+xpert” is a positive culture, or two positive Xpert runs. Leave it empty for any positive.",
              )}
            />
          </Form>
        </>
      )}
    </Card>
  );
}
