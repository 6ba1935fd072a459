/** What comes in by hand: bundles, laboratory files, and rulings on quarantine. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { ask } from "../api";
import { useAnswer } from "../live";
import { ActionButton, Card, Field, Form, Problem, Table } from "../parts";
import type { Counts } from "../types";
import { capital, counts, spaced, whole } from "../words";

const MOST_ROWS = 300;

export function BundleCard(): JSX.Element {
  const upload = async (args: object): Promise<string> => {
    const { team, records, added, missing } = await ask<{
      team: string;
      records: number;
      added: number;
      missing: string[];
    }>("ingest", args);
    return `Records of ${team} in the file: ${records}. New: ${added}.${missing.length > 0 ? ` Still missing: ${missing.join(", ")}.` : ""}`;
  };
  return (
    <Card title="A tablet’s file">
      <Form button="Upload" act={upload}>
        <Field
          label="Bundle"
          name="file"
          type="file"
          required
          hint="Reading one twice does no harm."
        />
      </Form>
    </Card>
  );
}

type Unused = { line: number; subject: string; why: string }[];
interface LabReport extends Record<"unmatched" | "conflicting" | "unreadable", Unused> {
  applied: boolean;
  unchanged: number;
  notes: string[];
  changes: { line: number; subject: string; from: string; to: string }[];
}

export function LaboratoryCard(): JSX.Element {
  const [seen, setSeen] = useState<{ args: object; report: LabReport }>();
  const send = async (args: object): Promise<void> =>
    setSeen({ args, report: await ask("results", args) });
  const preview = ({
    positive_words,
    negative_words,
    ...rest
  }: Record<string, unknown>): Promise<void> => {
    const list = (text: unknown): string[] =>
      typeof text === "string"
        ? text
            .split(",")
            .map((word) => word.trim())
            .filter(Boolean)
        : [];
    setSeen(undefined);
    return send({
      ...rest,
      positive_words: list(positive_words),
      negative_words: list(negative_words),
    });
  };
  const report = seen?.report;
  const unused = (["unmatched", "conflicting", "unreadable"] as const).flatMap((kind) =>
    (report?.[kind] ?? []).map(({ line, subject, why }) => [
      line,
      subject,
      `Not used, ${kind}: ${why}`,
    ]),
  );
  // Results that overturn others come before routine ones.
  const changes = [...(report?.changes ?? [])].sort(
    (a, b) => Number(a.from === "pending") - Number(b.from === "pending"),
  );
  const rows = [
    ...unused,
    ...changes.map(({ line, subject, from, to }) => [
      line,
      subject,
      `${spaced(from)} → ${spaced(to)}`,
    ]),
  ];
  return (
    <Card title="Laboratory results">
      <Form button="Preview" act={preview}>
        <Field
          label="Results file"
          name="file"
          type="file"
          required
          hint="CSV from a laboratory, ODK Central or Kobo"
        />
        <details>
          <summary>If its columns or words are not recognised</summary>
          <div class="fields">
            {["specimen", "person", "result", "psu", "positive"].map((name) => (
              <Field key={name} label={`Column for ${name}`} name={name} />
            ))}
            <Field label="Words for positive" name="positive_words" hint="With commas between" />
            <Field label="Words for negative" name="negative_words" />
          </div>
        </details>
      </Form>
      {seen && report && (
        <>
          <p class={unused.length > 0 ? "notice warning" : "notice good"} role="status">
            {report.applied ? "Recorded" : "To record"}: {whole(changes.length)}. Nothing new:{" "}
            {whole(report.unchanged)}. Not used: {whole(unused.length)}.{" "}
            {report.notes.map(capital).join(". ")}.
          </p>
          {!report.applied && changes.length > 0 && (
            <ActionButton act={() => send({ ...seen.args, apply: true })}>
              Record these results
            </ActionButton>
          )}
          <Table
            label="Rows of the file"
            heads={[">Line", "About", "What happens"]}
            rows={rows.slice(0, MOST_ROWS)}
          />
          {rows.length > MOST_ROWS && (
            <p class="quiet">And {whole(rows.length - MOST_ROWS)} more.</p>
          )}
        </>
      )}
    </Card>
  );
}

interface Quarantined
  extends
    Counts,
    Record<"record" | "team" | "device" | "kind" | "psu" | "detail" | "state", string> {
  person?: string;
  counted: Counts | null;
}

export function QuarantineCard(): JSX.Element {
  const { answer, error } = useAnswer<{ records: Quarantined[] }>("quarantine");
  const [chosen, setChosen] = useState<string[]>([]);
  const records = answer?.records ?? [];
  const toggle = (record: string): void =>
    setChosen(
      chosen.includes(record) ? chosen.filter((other) => other !== record) : [...chosen, record],
    );
  const rule = async (args: object): Promise<string> => {
    const { ruled } = await ask<{ ruled: number }>("rule", { ...args, records: chosen });
    setChosen([]);
    return `Records ruled on: ${ruled}. The team should sync before it goes on.`;
  };
  return (
    <Card title="Quarantine">
      <Problem error={error} />
      <Table
        label="Quarantine"
        heads={["Choose", "Team", "PSU", "It says", "The route has", "State", "Why"]}
        empty="Nothing is in quarantine."
        rows={records
          .slice(0, MOST_ROWS)
          .map((one) => [
            <input
              type="checkbox"
              aria-label={`Record ${one.record}`}
              checked={chosen.includes(one.record)}
              onChange={() => toggle(one.record)}
            />,
            one.team,
            one.psu,
            `${one.kind}: ${one.person ?? counts(one)}`,
            one.counted ? counts(one.counted) : "not closed",
            spaced(one.state),
            one.detail,
          ])}
      />
      {records.length > 0 && (
        <>
          <p>
            <button
              type="button"
              onClick={() =>
                setChosen(
                  records.filter(({ state }) => state === "waiting").map(({ record }) => record),
                )
              }
            >
              Choose all that wait
            </button>{" "}
            Chosen: {chosen.length} of {records.length}.
          </p>
          <Form button="Rule" act={rule}>
            <Field
              label="Verdict"
              name="verdict"
              hint="Choose by what happened in the field, never by the estimate."
              choices={[
                ["", "Choose one"],
                ["adopt", "Adopt: their counts correct the route’s PSUs"],
                ["keep", "Keep: their branch becomes the route"],
                ["set_aside", "Set aside: they get weight zero"],
              ]}
            />
            <Field label="Reason for the ruling" name="why" required />
          </Form>
        </>
      )}
    </Card>
  );
}
