/** A survey's questionnaires: their versions, their answers, and adding or revising one. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { AddedForm, FormInUse, FormsInUse } from "../../../web/generated/results";
import { ask, download } from "../api";
import { useAnswer } from "../live";
import { ActionButton, Card, Field, Form, Problem, Table, Warnings } from "../parts";
import { whole } from "../words";

export const FORMATS: [string, string][] = [
  ["xlsx", "Excel"],
  ["csv", "CSV"],
  ["dta", "Stata"],
  ["sav", "SPSS"],
  ["geojson", "GeoJSON"],
];

function AnswersDownload({ forms }: { forms: FormInUse[] }): JSX.Element {
  const tables = new Map(
    forms.flatMap(({ form, title, repeats }) =>
      ["", ...repeats].map((repeat): [string, string] => [
        JSON.stringify({ form, repeat }),
        repeat ? `${title}: ${repeat}` : title,
      ]),
    ),
  );
  const act = ({ which, ...args }: Record<string, unknown>): Promise<void> =>
    download("export", { ...args, ...(JSON.parse(String(which)) as object), table: "answers" });
  return (
    <Form button="Download the answers" act={act}>
      <Field label="Answers to" name="which" choices={[...tables]} />
      <Field label="Format of the answers" name="format" choices={FORMATS} />
      <Field label="With the private answers" name="private" type="checkbox" />
    </Form>
  );
}

function Upload(): JSX.Element {
  const [checked, setChecked] = useState<{ args: object; form: AddedForm }>();
  const send = async (args: object, apply: boolean): Promise<void> => {
    if (!apply) setChecked(undefined);
    setChecked({ args, form: await ask<AddedForm>("form", { ...args, apply }) });
  };
  const form = checked?.form;
  return (
    <>
      <Form button="Check the questionnaire" act={(args) => send(args, false)}>
        <Field
          label="A new or revised questionnaire"
          name="file"
          type="file"
          hint="An XLSForm or an XForm. One with the id of an earlier form becomes its next version."
          onChange={() => setChecked(undefined)}
        />
      </Form>
      {form?.added && (
        <p class="notice good" role="status">
          {form.title} is now at version {form.version}. Each tablet gets it when it next syncs.
        </p>
      )}
      {checked && form && !form.added && (
        <>
          <Warnings warnings={form.warnings} />
          <Table
            label="Questions"
            heads={["Name", "Type", "Label", "Feeds", "Private"]}
            rows={form.questions.map((one) => [
              one.name,
              one.type,
              one.label,
              one.feeds,
              one.is_private ? "yes" : "",
            ])}
          />
          {form.is_new ? (
            <ActionButton act={() => send(checked.args, true)}>
              Send version {form.version} to the teams
            </ActionButton>
          ) : (
            <p role="status">The survey has this already, as version {form.version}.</p>
          )}
        </>
      )}
    </>
  );
}

export function QuestionnairesCard(): JSX.Element {
  const { answer, error } = useAnswer<FormsInUse>("forms");
  const forms = answer?.forms ?? [];
  return (
    <Card title="Questionnaires">
      <Problem error={error} />
      <Table
        label="Questionnaires"
        heads={["Title", "Id", "For each", ">Version", ">Questions", ">Filled"]}
        empty="This survey has none."
        rows={forms.map((one) => [
          one.title,
          one.form,
          one.subject,
          one.version,
          whole(one.questions),
          whole(one.filled),
        ])}
      />
      {forms.length > 0 && <AnswersDownload forms={forms} />}
      <Upload />
    </Card>
  );
}
