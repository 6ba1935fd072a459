/** Uploading a tablet's bundle, and ruling on quarantined records. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { IngestView, QuarantineList, RulingResult } from "../../../web/generated/results";
import { ask } from "../api";
import { useAnswer } from "../live";
import { Card, Field, Form, Problem, Table, usePaging } from "../parts";

import { counts, spaced } from "../words";

export function BundleCard(): JSX.Element {
  const upload = async (args: object): Promise<string> => {
    const { team, records, added, missing } = await ask<IngestView>("ingest", args);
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
          hint="Or the file of a tablet whose passphrase is forgotten. Reading one twice does no harm."
        />
      </Form>
    </Card>
  );
}

export function QuarantineCard(): JSX.Element {
  const { answer, error } = useAnswer<QuarantineList>("quarantine");
  const [chosen, setChosen] = useState<string[]>([]);
  const records = answer?.records ?? [];
  const { shown, more } = usePaging(records);
  const toggle = (record: string): void =>
    setChosen(
      chosen.includes(record) ? chosen.filter((other) => other !== record) : [...chosen, record],
    );
  const rule = async (args: object): Promise<string> => {
    const { ruled } = await ask<RulingResult>("rule", { ...args, records: chosen });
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
        rows={shown.map((one) => [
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
      {more}
      {records.length > 0 && (
        <>
          <p>
            <button
              type="button"
              onClick={() =>
                setChosen(
                  shown.filter(({ state }) => state === "waiting").map(({ record }) => record),
                )
              }
            >
              {more ? "Choose those shown that wait" : "Choose all that wait"}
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
