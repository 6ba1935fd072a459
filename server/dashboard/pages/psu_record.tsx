/** One PSU: why it was selected, its result and its history, and the form that corrects its counts. */
import { Fragment, type JSX } from "preact";

import type { PsuHistory, PsuRecord } from "../../../web/generated/results";
import { nameOf } from "../../../web/language/messages";
import { plural, t } from "../../../web/language/text";
import { ask } from "../api";
import { useAnswer, useLive } from "../live";
import { teamName } from "../names";
import { Card, Field, Form, Problem } from "../parts";
import { counts, named, percent } from "../words";
import { QueriesAbout } from "./queries";
import { History, type HistoryEntry, interleaved, writerName } from "./record_history";
import { correctionSaved, ReasonField, RecordLink } from "./record_parts";

function whySelected({ state, probability, reason, brought_in_by, wave }: PsuHistory): string {
  if (probability === null)
    return state === "not_selected"
      ? t("It was not drawn.")
      : t("It has not been selected so far.");
  const values = { chance: percent(probability), psu: brought_in_by, wave: wave ?? 0 };
  if (state === "not_selected" || state === "undecided")
    return t("It had a chance of {chance}, and was not drawn.", values);
  if (reason === "forced") return t("It was forced: it follows PSU {psu}, which was hot.", values);
  if (reason === "minimum") return t("Every remaining PSU was needed to reach the minimum size.");
  if (reason === "neighbour") return t("It neighbours unit {psu}, which was hot.", values);
  return wave
    ? t("It was drawn at random in wave {wave}, with a chance of {chance}.", values)
    : t("It was drawn at random, with a chance of {chance}.", values);
}

function entryOfRecord(record: PsuRecord): HistoryEntry {
  const kinds: Record<string, string> = {
    Closed: t("Closed##one PSU"),
    Unreachable: t("Unreachable##one PSU"),
    Corrected: t("Corrected##one PSU"),
    Retested: t("Tested again"),
    Imported: t("Imported##one PSU"),
    Laboratory: t("Laboratory result"),
  };
  const laboratory = record.what === "Laboratory";
  return {
    time: record.time,
    what: kinds[record.what] ?? record.what,
    who: laboratory ? record.note : writerName(record),
    details: record.examined !== null && counts(record),
    note: laboratory ? "" : record.note,
  };
}

export function PsuRecords({ psu }: { psu: PsuHistory }): JSX.Element {
  const byTablets = psu.records.filter(({ device }) => device).map(entryOfRecord);
  const byServer = psu.records.filter(({ device }) => !device).map(entryOfRecord);
  return <History entries={interleaved(byTablets, byServer)} />;
}

export function PsuSummary({ psu }: { psu: PsuHistory }): JSX.Element {
  const { now, households, segments, drawn_segments } = psu;
  return (
    <>
      <p>
        {whySelected(psu)}{" "}
        {segments > 0 &&
          t("Of its {segments} segments, {drawn} came into the sample.", {
            segments,
            drawn: drawn_segments,
          })}
      </p>
      <p class="quiet">
        {t("{team} · {people} people · initial chance {chance}", {
          team: teamName(psu.team),
          people: Math.round(psu.population),
          chance: percent(psu.initial_probability),
        })}
      </p>
      {now && (
        <p>
          <strong>{now.hot ? t("{counts}, hot", { counts: counts(now) }) : counts(now)}</strong>{" "}
          {t("(source: {source})", { source: nameOf("source", now.source) })}
        </p>
      )}
      {households && (
        <p>
          {t("Households: {listed} listed, {drawn} in the sample, {done} done.", { ...households })}
        </p>
      )}
    </>
  );
}

function CountsCorrection({ psu }: { psu: PsuHistory }): JSX.Element {
  const labels = {
    examined: t("People examined"),
    positive: t("Confirmed cases"),
    pending: t("Results pending"),
    eligible: t("People eligible"),
  };
  const correct = (args: object): Promise<string> =>
    ask("correct_psu", { psu: psu.psu, pending: 0, eligible: 0, ...args }).then(correctionSaved);
  return (
    <Card title={t("Correct the counts")}>
      <p class="quiet">
        {t("A correction changes the estimate. It never changes a probability or a team’s route.")}
      </p>
      <Form button={t("Save the correction")} act={correct}>
        <Fragment key={JSON.stringify(psu.now)}>
          {(["examined", "positive", "pending", "eligible"] as const).map((name, i) => (
            <Field
              key={name}
              label={labels[name]}
              name={name}
              type="number"
              min={0}
              required={i < 2}
              defaultValue={String(psu.now?.[name] ?? "")}
            />
          ))}
          <ReasonField />
        </Fragment>
      </Form>
    </Card>
  );
}

function PeopleOfPsu({ psu }: { psu: PsuHistory }): JSX.Element {
  return (
    <>
      <p class="pager">
        {psu.people > 0 && (
          <RecordLink view="people" psu={psu.psu}>
            {plural(psu.people, "See its {count} person", "See its {count} people")}
          </RecordLink>
        )}
        {psu.households && (
          <RecordLink view="households" psu={psu.psu}>
            {t("See its households")}
          </RecordLink>
        )}
      </p>
      {psu.now?.source === "people" && (
        <p class="quiet">
          {t("Its counts are the sum of its people. To change them, correct a person.")}
        </p>
      )}
      {psu.former_ids.length > 0 && (
        <details>
          <summary>{t("People who were removed or given a new id")}</summary>
          <p class="pager">
            {psu.former_ids.map((id) => (
              <RecordLink key={id} view="person" psu={psu.psu} id={id} />
            ))}
          </p>
        </details>
      )}
    </>
  );
}

export function PsuPage({ psu: id }: { psu: string }): JSX.Element {
  const { answer: psu, error } = useAnswer<PsuHistory>("psu", { id });
  const coordinator = useLive().pulse?.role === "coordinator";
  if (!psu) return <Problem error={error} />;
  return (
    <div class="stack record">
      <Card title={t("PSU {psu}", { psu: named(psu) })}>
        <PsuSummary psu={psu} />
        {coordinator && <PeopleOfPsu psu={psu} />}
      </Card>
      <Card title={t("History")}>
        <PsuRecords psu={psu} />
      </Card>
      {coordinator && psu.correctable && <CountsCorrection psu={psu} />}
      {coordinator && <QueriesAbout subject={{ psu: id, household: "", person: "" }} />}
    </div>
  );
}
