/** One person: what is recorded, their history, and the form that corrects them. */
import { Fragment, type JSX } from "preact";

import type {
  LabEntryView,
  PersonFieldView,
  PersonRecord,
  PersonView,
} from "../../../web/generated/results";
import { t } from "../../../web/language/text";
import { ask } from "../api";
import { useAnswer } from "../live";
import { teamName } from "../names";
import { Card, Field, Form, Problem } from "../parts";
import { PersonConflicts } from "./conflicts";
import { QueriesAbout } from "./queries";
import { entryOfChange, History, type HistoryEntry, interleaved } from "./record_history";
import {
  correctionSaved,
  Facts,
  fieldName,
  Menu,
  ReasonField,
  recordAddress,
  RecordLink,
  valueName,
} from "./record_parts";

/** As the team entered it, and as a form holds it. */
function textOf(person: PersonView, key: string): string {
  const value = key === "test" ? person.field_test : person[key as "sex" | "age" | "eligible"];
  if (typeof value === "boolean") return value ? "yes" : "no";
  return String(value ?? "");
}

/** Only what differs is sent, so that a tablet's edit of another field is not undone. */
function changesIn(form: HTMLFormElement, person: PersonView, fields: PersonFieldView[]): object {
  const data = new FormData(form);
  const typed = (name: string): string => (data.get(name) as string).trim();
  const changes: Record<string, unknown> = { why: typed("why") };
  const clear: string[] = [];
  for (const { key, kind } of fields) {
    const text = typed(key);
    if (text === textOf(person, key)) continue;
    if (text === "") clear.push(key);
    else if (kind === "flag") changes[key] = text === "yes";
    else changes[key] = kind === "count" ? Number(text) : text;
  }
  if (typed("more_specimens") !== person.more_specimens.join(", ")) {
    const labels = typed("more_specimens").split(/\s*,\s*/);
    changes.add_specimens = labels.filter((one) => one && !person.more_specimens.includes(one));
    changes.drop_specimens = person.more_specimens.filter((one) => !labels.includes(one));
  }
  if (typed("new_id") !== person.id) changes.new_id = typed("new_id");
  return { ...changes, clear };
}

function PersonField({ field, text }: { field: PersonFieldView; text: string }): JSX.Element {
  const { key, kind } = field;
  const label = fieldName(key);
  if (kind === "text") return <Field label={label} name={key} defaultValue={text} />;
  if (kind === "count")
    return <Field label={label} name={key} type="number" min={0} defaultValue={text} />;
  const words = kind === "flag" ? ["yes", "no"] : field.words;
  const choices = Object.fromEntries(words.map((word) => [word, valueName(key, word)]));
  return <Menu label={label} name={key} value={text} choices={choices} />;
}

function Correction({
  person,
  fields,
}: {
  person: PersonView;
  fields: PersonFieldView[];
}): JSX.Element {
  const { psu, id } = person;
  const correct = async (_: object, form: HTMLFormElement): Promise<string> => {
    const changes: { new_id?: string } = changesIn(form, person, fields);
    await ask("correct_person", { psu, id, edit: true, ...changes });
    if (changes.new_id) location.replace(recordAddress("person", { psu, id: changes.new_id }));
    return correctionSaved();
  };
  return (
    <Card title={t("Correct this person")}>
      <p class="quiet">
        {t("A correction changes the estimate. It never changes a probability or a team’s route.")}{" "}
        {person.from_laboratory &&
          t("The laboratory’s result holds. To change it, upload a corrected file under Data.")}
      </p>
      <Form button={t("Save the correction")} act={correct}>
        <Fragment key={JSON.stringify(person)}>
          <Field
            label={fieldName("id")}
            name="new_id"
            defaultValue={id}
            required
            pattern=".*\S.*"
          />
          {fields.map((field) => (
            <PersonField key={field.key} field={field} text={textOf(person, field.key)} />
          ))}
          <Field
            label={fieldName("more_specimens")}
            name="more_specimens"
            defaultValue={person.more_specimens.join(", ")}
            hint={t("Put a comma between two labels.")}
          />
          <ReasonField />
        </Fragment>
      </Form>
      <details>
        <summary>{t("This person was recorded by mistake")}</summary>
        <p>{t("They will no longer count. Their history is kept.")}</p>
        <Form
          button={t("Remove this person")}
          act={(args) =>
            ask("correct_person", { psu, id, remove: true, ...args }).then(correctionSaved)
          }
        >
          <Field label={t("Reason for removing")} name="why" required />
        </Form>
      </details>
    </Card>
  );
}

function entryOfResult(entry: LabEntryView): HistoryEntry {
  const { time, file, specimen, test_name, result, words, withdrawn } = entry;
  const said = [specimen, test_name, valueName("test", result), words && `“${words}”`];
  return {
    time,
    what: withdrawn ? t("Laboratory result, since replaced") : t("Laboratory result"),
    who: file,
    details: said.filter(Boolean).join(" · "),
  };
}

export function PersonPage({ psu, id }: { psu: string; id: string }): JSX.Element {
  const { answer, error } = useAnswer<PersonRecord>("person", { psu, id });
  if (!answer) return <Problem error={error} />;
  const { team, person, history } = answer;
  const fields = answer.fields.filter(({ group }) => group !== "identity");
  const shown = (key: string, text: string): JSX.Element | string =>
    text &&
    (key === "household" ? <RecordLink view={key} psu={psu} id={text} /> : valueName(key, text));
  return (
    <div class="stack record">
      <Card title={t("Person {id}", { id })}>
        {person ? (
          <Facts
            facts={[
              [t("PSU"), <RecordLink view="psu" psu={psu} />],
              [t("Team"), teamName(team)],
              ...fields.map(({ key }): [string, JSX.Element | string] => [
                fieldName(key),
                shown(key, textOf(person, key)),
              ]),
              [fieldName("more_specimens"), person.more_specimens.join(", ")],
              [t("Result that counts"), valueName("test", person.test)],
              [
                t("In the sample##one person"),
                valueName("eligible", person.invited ? "yes" : "no"),
              ],
            ]}
          />
        ) : (
          <p class="notice warning" role="status">
            {t("This record no longer counts. It was removed, moved, or given a new id.")}
          </p>
        )}
        {person && person.conflicts.length + person.clashes.length > 0 && (
          <div class="notice warning">
            <PersonConflicts person={{ ...person, team }} />
          </div>
        )}
      </Card>
      <Card title={t("History")}>
        <History
          entries={interleaved(
            history.map(entryOfChange),
            person?.results.map(entryOfResult) ?? [],
          )}
        />
      </Card>
      {person && <Correction person={person} fields={fields} />}
      {person && <QueriesAbout subject={{ psu, person: id, household: "" }} />}
    </div>
  );
}
