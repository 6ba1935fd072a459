/** A survey's questionnaires: their versions, their answers, and adding or revising one. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { AddedForm, FormInUse, FormsInUse } from "../../../web/generated/results";
import { nameOf } from "../../../web/language/messages";
import { t } from "../../../web/language/text";
import { ask, download } from "../api";
import { useAnswer } from "../live";
import { ActionButton, Card, Field, Form, Notices, Problem, Table } from "../parts";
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
    <Form button={t("Download the answers")} act={act}>
      <Field label={t("Answers to")} name="which" choices={[...tables]} />
      <Field label={t("Format of the answers")} name="format" choices={FORMATS} />
      <Field label={t("With the private answers")} name="private" type="checkbox" />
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
      <Form button={t("Check the questionnaire")} act={(args) => send(args, false)}>
        <Field
          label={t("A new or revised questionnaire")}
          name="file"
          type="file"
          hint={t(
            "An XLSForm or an XForm. One with the id of an earlier form becomes its next version.",
          )}
          onChange={() => setChecked(undefined)}
        />
      </Form>
      {form?.added && (
        <p class="notice good" role="status">
          {t("{title} is now at version {version}. Each tablet gets it when it next syncs.", {
            title: form.title,
            version: form.version,
          })}
        </p>
      )}
      {checked && form && !form.added && (
        <>
          <Notices notices={form.notices} />
          <Table
            label={t("Questions")}
            heads={[t("Name"), t("Type"), t("Label"), t("Feeds"), t("Private")]}
            rows={form.questions.map((one) => [
              one.name,
              one.type,
              one.label,
              one.feeds && nameOf("field", one.feeds),
              one.is_private ? nameOf("value", "yes") : "",
            ])}
          />
          {form.is_new ? (
            <ActionButton act={() => send(checked.args, true)}>
              {t("Send version {version} to the teams", { version: form.version })}
            </ActionButton>
          ) : (
            <p role="status">
              {t("The survey has this already, as version {version}.", { version: form.version })}
            </p>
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
    <Card title={t("Questionnaires")}>
      <Problem error={error} />
      <Table
        label={t("Questionnaires")}
        heads={[
          t("Title"),
          t("Id"),
          t("For each"),
          `>${t("Version")}`,
          `>${t("Questions")}`,
          `>${t("Filled")}`,
        ]}
        empty={t("This survey has none.##questionnaires")}
        rows={forms.map((one) => [
          one.title,
          one.form,
          nameOf("field", one.subject),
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
