/** One person, in a few taps. Saving a new one clears the form for the next. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type {
  CodedWarning,
  JoinedStatus,
  PersonFieldView,
  PersonResult,
  PersonView,
} from "../../../web/generated/results";
import { ChoiceField, Notice, Problem, TextField, Title } from "../controls";
import { call } from "../core";
import { type Draft, type Fields, useAction, useDraft } from "../hooks";
import { t } from "../language";
import { saved } from "../link";
import { useNextIds } from "../next_ids";
import { changesOf, fieldsOf, isPart } from "../person_entry";
import { Eligibility } from "./eligibility";
import { enterMovesOn, SaveBar, useFocus } from "./entry";
import { fieldLabel, Notices, valueLabel } from "./notices";
import { Scanner } from "./scanner";

const PARTS = ["yes", "not_yet", "absent", "refused", "too_ill", "other", "ineligible"] as const;

export function ScannedField({
  name,
  draft,
  label = t(`person.${name}`),
}: {
  name: "id" | "specimen" | "household";
  draft: Draft;
  label?: string;
}): JSX.Element {
  const [scanning, setScanning] = useState(false);
  const { error, run } = useAction();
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

function TableField({ field, draft }: { field: PersonFieldView; draft: Draft }): JSX.Element {
  const { key, kind, words, blank } = field;
  if (key === "specimen" || key === "household") return <ScannedField name={key} draft={draft} />;
  if (kind === "text" || kind === "count")
    return (
      <TextField name={key} label={fieldLabel(key)} draft={draft} numeric={kind === "count"} />
    );
  const offered =
    kind === "flag" ? ["yes", "no"] : [...words.filter((word) => word !== blank), blank];
  return (
    <ChoiceField
      name={key}
      label={fieldLabel(key)}
      draft={draft}
      choices={offered.map((word) => [word, valueLabel(key, word)])}
    />
  );
}

function LabResults({ person }: { person: PersonView }): JSX.Element | null {
  const inForce = person.results.filter(({ withdrawn }) => !withdrawn);
  if (inForce.length === 0) return null;
  return (
    <Notice>
      <p>{t("person.from_laboratory")}</p>
      {inForce.map(({ specimen, test_name, words, result }, i) => (
        <p key={i}>
          {[specimen, test_name, words || t(`result.${result}`)].filter(Boolean).join(" · ")}
        </p>
      ))}
    </Notice>
  );
}

/** Which result most people get and one tap can give: that of the last person who had one. */
let usualResult: "screening" | "test" = "screening";

export function PersonForm({
  psu,
  listing,
  person,
  household,
  status,
}: {
  psu: string;
  /** A draw is still to say who is invited. */
  listing: boolean;
  person?: PersonView;
  /** The household that a new person is a member of. */
  household?: string;
  status: JoinedStatus;
}): JSX.Element | null {
  const table = status.person_fields;
  const { next, renew } = useNextIds(psu, household);
  const initial: Fields = person
    ? fieldsOf(person, table)
    : {
        id: next?.person ?? "",
        part: listing ? "not_yet" : "yes",
        ...(household && { household }),
      };
  const draft = useDraft(
    `person ${psu} ${person?.id ?? ""}${household ? ` of ${household}` : ""}`,
    initial,
  );
  const [last, setLast] = useState<PersonResult & { asOffered: boolean }>();
  const [doubted, setDoubted] = useState<{ entry: string; notices: CodedWarning[] }>();
  const { busy, error, run } = useAction();
  const fields = next && draft.fields;
  useFocus(fields && !person ? (last?.asOffered ? "age" : "id") : undefined, last);
  if (!fields) return null;
  const warned = doubted?.entry === JSON.stringify(fields);

  const finish = async (result?: PersonResult): Promise<void> => {
    if (!person) await renew();
    draft.discard();
    await saved();
    if (person || !result) return history.back();
    setLast({ ...result, asOffered: result.person === initial.id });
    scrollTo(0, 0);
  };
  const save = async (more: Fields = {}): Promise<void> => {
    for (const [name, value] of Object.entries(more)) draft.set(name, value);
    const typed = { ...fields, ...more };
    const was = JSON.parse(fields.was ?? initial.was ?? "{}") as Fields;
    // A draft from an earlier version of the app may hold the laboratory's result as its test.
    const entered =
      !fields.was && person?.from_laboratory
        ? { ...typed, test: was.test ?? "not_collected" }
        : typed;
    const changes = changesOf(entered, was, table);
    // Left as it was offered, taking part is the core's to fill in by the plan's rule.
    if (!person && status.eligibility && typed.part === initial.part) {
      delete changes.eligible;
      delete changes.took_part;
    }
    const id = fields.id?.trim() ?? "";
    if (person && id !== person.id) changes.new_id = id;
    if (person && Object.keys(changes).length === 0) return finish();
    const args = { psu, id: person?.id ?? id, edit: person !== undefined, ...changes };
    if (doubted?.entry !== JSON.stringify(typed)) {
      const { notices } = await call<PersonResult>("person", {
        ...args,
        check_only: true,
      });
      if (notices.length > 0) return setDoubted({ entry: JSON.stringify(typed), notices });
    }
    if (changes.screening ?? changes.test) usualResult = changes.screening ? "screening" : "test";
    await finish(await call<PersonResult>("person", args));
  };
  const awaitsResult =
    (fields.part === "yes" || (fields.part === "not_yet" && !listing && person?.invited)) &&
    table.every(({ key, group, blank }) => group !== "result" || (fields[key] ?? blank) === blank);
  // What is typed comes first, so that the keyboard is needed only once.
  const group = (name: PersonFieldView["group"]): JSX.Element[] =>
    table
      .filter(
        (field) =>
          field.group === name && !isPart(field) && !(household && field.key === "household"),
      )
      .sort((a, b) => Number(b.kind === "count") - Number(a.kind === "count"))
      .map((field) => <TableField key={field.key} field={field} draft={draft} />);
  return (
    <div class="stack narrow entry" onKeyDown={enterMovesOn}>
      <p class="eyebrow">
        {household ? t("household.title", { id: household }) : t("person.title", { psu })}
      </p>
      <Title>{person?.id ?? t("people.add")}</Title>
      {last && error === undefined && (
        <Notice kind="good">
          {t("home.saved", { place: last.person })}
          {!last.eligible && ` · ${t("took_part.ineligible")}`}
        </Notice>
      )}
      {!person && <ScannedField name="id" draft={draft} />}
      {group("about")}
      <Eligibility rule={status.eligibility} />
      <ChoiceField
        name="part"
        label={t("person.part")}
        draft={draft}
        choices={PARTS.map((each) => [each, t(`took_part.${each}`)])}
      />
      {fields.part === "yes" && (
        <>
          {group("result")}
          <details open={Boolean(initial.more_specimens)}>
            <summary>{t("person.more_specimens")}</summary>
            <TextField name="more_specimens" label={t("person.more_labels")} draft={draft} />
          </details>
          {person && <LabResults person={person} />}
        </>
      )}
      <button type="button" onClick={() => history.back()}>
        {t("form.back")}
      </button>
      {person && (
        <details>
          <summary>{t("person.mistake")}</summary>
          <div class="stack">
            <ScannedField name="id" draft={draft} />
            <button
              type="button"
              onClick={() =>
                run(() => call("person", { psu, id: person.id, remove: true }).then(() => finish()))
              }
            >
              {t("person.remove", { id: person.id })}
            </button>
          </div>
        </details>
      )}
      <SaveBar
        last={last}
        above={
          <>
            <Problem error={error} />
            {warned && <Notices notices={doubted.notices} />}
          </>
        }
      >
        {awaitsResult && !warned && (
          <button
            type="button"
            disabled={busy}
            onClick={() => run(() => save({ part: "yes", [usualResult]: "negative" }))}
          >
            {t(`person.save_negative_${usualResult}`)}
          </button>
        )}
        <button type="button" class="primary" disabled={busy} onClick={() => run(save)}>
          {t(warned ? "person.save_anyway" : "person.save")}
        </button>
      </SaveBar>
    </div>
  );
}
