/** Uploading a tablet's bundle, and ruling on quarantined records. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { IngestView, QuarantineList, RulingResult } from "../../../web/generated/results";
import { nameOf } from "../../../web/language/messages";
import { t } from "../../../web/language/text";
import { ask } from "../api";
import { useAnswer } from "../live";
import { tabletName, teamName } from "../names";
import { Card, Field, Form, Problem, Table, usePaging } from "../parts";
import { counts, when } from "../words";

export function BundleCard(): JSX.Element {
  const upload = async (args: object): Promise<string> => {
    const { team, records, added, missing } = await ask<IngestView>("ingest", args);
    const read = t("Records of {team} in the file: {records}. New: {added}.", {
      team: teamName(team),
      records,
      added,
    });
    if (missing.length === 0) return read;
    return `${read} ${t("Some earlier records are still missing. Ask the team to sync, or for a file with all its records.")}`;
  };
  return (
    <Card title={t("A tablet’s file")}>
      <Form button={t("Upload")} act={upload}>
        <Field
          label={t("Bundle")}
          name="file"
          type="file"
          required
          hint={t(
            "Or the file of a tablet whose passphrase is forgotten. Reading one twice does no harm.",
          )}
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
    return t("Records ruled on: {ruled}. The team should sync before it goes on.", { ruled });
  };
  return (
    <Card title={t("Quarantine")}>
      <Problem error={error} />
      <Table
        label={t("Quarantine")}
        heads={[
          t("Choose"),
          t("Tablet"),
          t("PSU"),
          t("It says"),
          t("The route has"),
          t("State"),
          t("Why"),
        ]}
        empty={t("Nothing is in quarantine.")}
        rows={shown.map((one) => [
          <input
            type="checkbox"
            aria-label={t("Record {number} of {tablet}", {
              number: one.sequence,
              tablet: tabletName(one.device),
            })}
            checked={chosen.includes(one.record)}
            onChange={() => toggle(one.record)}
          />,
          <>
            {tabletName(one.device)}
            <br />
            <small>{when(one.time)}</small>
          </>,
          one.psu,
          t("{field}: {value}", {
            field: nameOf("record_kind", one.kind),
            value: one.person ?? counts(one),
          }),
          one.counted ? counts(one.counted) : t("not closed"),
          nameOf("fate", one.state),
          nameOf("cause", one.cause),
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
              {more ? t("Choose those shown that wait") : t("Choose all that wait")}
            </button>{" "}
            {t("Chosen: {chosen} of {all}.", { chosen: chosen.length, all: records.length })}
          </p>
          <Form button={t("Rule##verb")} act={rule}>
            <Field
              label={t("Verdict")}
              name="verdict"
              hint={t("Choose by what happened in the field, never by the estimate.")}
              choices={[
                ["", t("Choose one")],
                ["adopt", t("Adopt: their counts correct the route’s PSUs")],
                ["keep", t("Keep: their branch becomes the route")],
                ["set_aside", t("Set aside: they get weight zero")],
              ]}
            />
            <Field label={t("Reason for the ruling")} name="why" required />
          </Form>
        </>
      )}
    </Card>
  );
}
