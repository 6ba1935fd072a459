/** What the lists and the pages of single records share: their addresses, menus and words. */
import "./records.css";

import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";

import type { HouseholdRow, PsuRow } from "../../../web/generated/results";
import { nameOf } from "../../../web/language/messages";
import { t } from "../../../web/language/text";
import { Field } from "../parts";

export type Params = Record<string, string>;

/** Such as "#records/person?psu=12&id=7". The browser's Back button so returns to a search. */
export function recordAddress(view: string, params: Params = {}): string {
  const query = String(new URLSearchParams(Object.entries(params).filter(([, value]) => value)));
  return `#records/${view}${query && `?${query}`}`;
}

export function RecordLink({
  view,
  psu,
  id = "",
  children,
}: {
  view: string;
  psu: string;
  id?: string;
  children?: ComponentChildren;
}): JSX.Element {
  return <a href={recordAddress(view, { psu, id })}>{children ?? (id || psu)}</a>;
}

/** A menu that starts at `value`. With `onChoose`, it follows `value` too. */
export function Menu({
  label,
  name,
  value,
  choices,
  onChoose,
}: {
  label: string;
  name: string;
  value: string;
  choices: Record<string, string>;
  onChoose?: (value: string) => void;
}): JSX.Element {
  const id = useId();
  const start = (select: HTMLSelectElement | null): void => {
    if (!select || (!onChoose && select.dataset.started)) return;
    select.value = value;
    select.dataset.started = "yes";
  };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select
        id={id}
        name={name}
        ref={start}
        onChange={({ currentTarget }) => onChoose?.(currentTarget.value)}
      >
        {Object.entries(choices).map(([key, text]) => (
          <option key={key} value={key}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Facts({ facts }: { facts: [string, ComponentChildren][] }): JSX.Element {
  return (
    <dl class="facts">
      {facts.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value === "" || value === null ? "–" : value}</dd>
        </div>
      ))}
    </dl>
  );
}

export function ReasonField(): JSX.Element {
  return <Field label={t("Reason for the correction")} name="why" required />;
}

export const correctionSaved = (): string =>
  t("The correction is saved. The team gets it at its next sync.");

export const psuStates = (): Record<PsuRow["state"], string> => ({
  closed: t("Visited##one PSU"),
  unreachable: t("Unreachable##one PSU"),
  open: t("Still to visit"),
  not_selected: t("Not selected##one PSU"),
  undecided: t("Not selected so far"),
});

export const householdStates = (): Record<HouseholdRow["state"], string> => ({
  listed: t("Listed, before the draw"),
  not_drawn: t("Not in the sample"),
  to_visit: t("Still to visit"),
  to_draw: t("A member is still to be drawn"),
  in_progress: t("Under way"),
  revisit: t("Needs a second visit"),
  done: t("Done##one household"),
  refused: t("Refused##one household"),
  vacant: t("Vacant##one household"),
});

export const outcomes = (): Record<HouseholdRow["outcome"], string> => ({
  not_visited: t("Not visited"),
  nobody_home: t("Nobody at home"),
  vacant: t("Vacant##one household"),
  refused: t("Refused##one household"),
  answered: t("Answered"),
});

/** Of a person's or a household's field. */
export function fieldName(field: string): string {
  const own: Record<string, string> = {
    psu: t("PSU"),
    id: t("Id"),
    sex: t("Sex"),
    age: t("Age"),
    eligible: t("Eligible##one person"),
    took_part: t("Took part##one person"),
    screening: t("Screening"),
    specimen: t("Specimen"),
    more_specimens: t("Further specimens"),
    test: t("Test, as the team entered it"),
    household: t("Household"),
    removed: t("Removed##one person"),
    segment: t("Segment"),
    landmark: t("Landmark"),
    position: t("Position"),
    outcome: t("Last visit"),
    visits: t("Visits"),
  };
  return own[field] ?? nameOf("field", field);
}

const WORD_FIELDS = ["sex", "eligible", "took_part", "screening", "test", "removed"];

/** A field's value as the server writes it, in words. Text that a user typed stays as it is. */
export function valueName(field: string, value: string): string {
  if (value === "") return t("blank");
  if (field === "outcome") return outcomes()[value as HouseholdRow["outcome"]];
  return WORD_FIELDS.includes(field) ? nameOf("value", value) : value;
}
