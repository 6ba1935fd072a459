/** One person, in a few taps. Saving a new one clears the form for the next. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { ChoiceField, Notice, Problem, TextField, Title } from "../controls";
import { call, CoreError } from "../core";
import { type Draft, type Fields, useAction, useDraft } from "../hooks";
import { t } from "../language";
import { saved } from "../link";
import type { Person } from "../views";
import { Scanner } from "./scanner";

const PARTS = ["yes", "not_yet", "absent", "refused", "too_ill", "other", "ineligible"] as const;

function ScannedField({ name, draft }: { name: "id" | "specimen"; draft: Draft }): JSX.Element {
  const [scanning, setScanning] = useState(false);
  const { error, run } = useAction();
  const label = t(`person.${name}`);
  const scanned = (text: Promise<string>): void => {
    setScanning(false);
    run(() => text.then((value) => draft.set(name, value)));
  };
  return (
    <>
      <TextField name={name} label={label} draft={draft}>
        <button
          type="button"
          aria-label={`${t("person.scan")}: ${label}`}
          aria-pressed={scanning}
          onClick={() => setScanning(!scanning)}
        >
          {t("person.scan")}
        </button>
      </TextField>
      {scanning && <Scanner onResult={scanned} />}
      <Problem error={error} />
    </>
  );
}

function fieldsOf(person: Person): Fields {
  const { id, sex, screening, specimen } = person;
  // Left unchosen, the core takes a new specimen to be pending.
  const test: Fields =
    person.test === "not_collected" && specimen === "" ? {} : { test: person.test };
  return {
    id,
    sex,
    screening,
    specimen,
    ...test,
    age: String(person.age ?? ""),
    part: person.eligible ? person.took_part : "ineligible",
  };
}

function recordOf({
  id = "",
  sex,
  age = "",
  part,
  screening,
  specimen = "",
  test,
}: Fields): object {
  if (!/^\d*$/.test(age.trim())) throw new CoreError(3, "bad_age", age);
  const results =
    part === "yes"
      ? { screening, specimen: specimen.trim(), test }
      : { screening: "not_done", specimen: "", test: "not_collected" };
  const eligible = part !== "ineligible";
  return {
    id: id.trim(),
    sex,
    age: age.trim() === "" ? undefined : Number(age),
    eligible,
    took_part: eligible ? part : "not_yet",
    ...results,
  };
}

export function PersonForm({
  psu,
  listing,
  person,
}: {
  psu: string;
  listing: boolean;
  person?: Person;
}): JSX.Element | null {
  const draft = useDraft(
    `person ${psu} ${person?.id ?? ""}`,
    person ? fieldsOf(person) : { part: listing ? "not_yet" : "yes" },
  );
  const [last, setLast] = useState<string>();
  const { busy, error, run } = useAction();
  const { fields } = draft;
  if (!fields) return null;

  const store = async (more: object): Promise<void> => {
    setLast(undefined);
    await call("person", { psu, ...recordOf(fields), ...more });
    draft.discard();
    await saved();
    if (person) return history.back();
    setLast(fields.id);
    scrollTo(0, 0);
  };
  // A barcode reader ends with Enter, which must not save a form that is half filled in.
  return (
    <div class="stack narrow">
      <p class="eyebrow">{t("person.title", { psu })}</p>
      <Title>{person?.id ?? t("people.add")}</Title>
      {last !== undefined && <Notice kind="good">{t("home.saved", { place: last })}</Notice>}
      {!person && <ScannedField name="id" draft={draft} />}
      <ChoiceField
        name="sex"
        label={t("person.sex")}
        draft={draft}
        choices={(["female", "male", "unknown"] as const).map((each) => [each, t(`sex.${each}`)])}
      />
      <TextField name="age" label={t("person.age")} draft={draft} numeric />
      <ChoiceField
        name="part"
        label={t("person.part")}
        draft={draft}
        choices={PARTS.map((each) => [each, t(`took_part.${each}`)])}
      />
      {fields.part === "yes" && (
        <>
          <ChoiceField
            name="screening"
            label={t("person.screening")}
            draft={draft}
            choices={(["negative", "positive", "not_done"] as const).map((each) => [
              each,
              t(`result.${each}`),
            ])}
          />
          <ScannedField name="specimen" draft={draft} />
          <ChoiceField
            name="test"
            label={t("person.test")}
            draft={draft}
            choices={(["pending", "negative", "positive", "not_collected"] as const).map((each) => [
              each,
              t(`result.${each}`),
            ])}
          />
          {person?.from_laboratory && <Notice>{t("person.from_laboratory")}</Notice>}
        </>
      )}
      <Problem error={error} />
      <button
        type="button"
        class="primary"
        disabled={busy}
        onClick={() => run(() => store({ edit: person !== undefined }))}
      >
        {t("person.save")}
      </button>
      <button type="button" onClick={() => history.back()}>
        {t("form.back")}
      </button>
      {person && (
        <details>
          <summary>{t("person.mistake")}</summary>
          <button type="button" onClick={() => run(() => store({ remove: true }))}>
            {t("person.remove", { id: person.id })}
          </button>
        </details>
      )}
    </div>
  );
}
