/** The fields of planning: the guide's questions, and the server's table of options. */
import type { FormField, FormVariant, PlanForm } from "../../../web/generated/results";
import { designName, estimatorName } from "../../../web/language/messages";
import { t } from "../../../web/language/text";
import type { Draft, Step } from "./draft";

export type Fields = Map<string, FormField>;

/** The step that asks for each. Any other is of the frame, or else advanced. */
const ASKED_IN: Partial<Record<Step, string[]>> = {
  frame: ["frame", "title"],
  people: [
    ...["min_age", "max_age", "eligible_sex", "eligible_if", "record", "households"],
    ...["invited", "participation_percent"],
  ],
  disease: ["per_100k", "clustering"],
  size: [
    ...["goal", "precision_percent", "funds", "teams", "roads", "days_per_psu"],
    ...["cost_fixed", "cost_per_psu", "cost_per_person"],
  ],
  results: ["results", "out_of_touch", "cases_matter"],
};

export const isOfFrame = ({ section }: FormField): boolean => ["column", "file"].includes(section);

export function stepOf(field: FormField): Step {
  const found = Object.entries(ASKED_IN).find(([, keys]) => keys.includes(field.key));
  return (found?.[0] as Step | undefined) ?? (isOfFrame(field) ? "frame" : "advanced");
}

function question(
  key: string,
  kind: string,
  label: string,
  hint = "",
  choices: [string, string][] = [],
): FormField {
  const offered = choices.map(([value, text]) => ({ value, label: text }));
  return { key, section: "guide", kind, label, hint, usual: "", choices: offered };
}

const questions = (): FormField[] => [
  question(
    "frame",
    "file",
    t("Frame file"),
    t("A spreadsheet (xlsx or CSV), or a map: GeoJSON, a GeoPackage or a zipped shapefile"),
  ),
  question(
    "invited",
    "count",
    t("People to invite in each PSU"),
    t("Tuberculosis surveys invite 400 to 1,000. Leave it empty to invite everyone"),
  ),
  question(
    "participation_percent",
    "number",
    t("Share who will take part (%)"),
    t("Of those who are invited"),
  ),
  question(
    "per_100k",
    "number",
    t("Expected prevalence per 100,000"),
    t("Among those who are surveyed. If in doubt give a low figure, which makes the survey larger"),
  ),
  question("goal", "text", t("What sets the size of the survey?"), "", [
    ["precision", t("The precision that I need")],
    ["funds", t("The budget that I have")],
  ]),
  question(
    "precision_percent",
    "number",
    t("Precision (% either way)"),
    t("With 25, an estimate of 400 has 95% limits about 100 below and above it"),
  ),
  question("funds", "number", t("Budget of the whole survey"), t("In the currency of the costs")),
  question("cost_fixed", "number", t("Fixed cost"), t("Equipment, training and central staff")),
  question("cost_per_psu", "number", t("Cost of a PSU"), t("A team’s stay, and its travel")),
  question("cost_per_person", "number", t("Cost of a person"), t("Screening and tests")),
  question("results", "text", t("How soon are the test results known?"), "", [
    ["weeks", t("Some weeks later, from a laboratory")],
    ["on_the_spot", t("Before the team leaves the PSU")],
    ["after_field_work", t("Only after the field work")],
  ]),
  question(
    "out_of_touch",
    "flag",
    t("Teams will be out of touch until the end"),
    t("They can neither sync nor exchange a file every few weeks"),
  ),
  question("cases_matter", "text", t("Does finding cases matter?"), "", [
    ["", t("No: only the estimate of prevalence matters")],
    ["yes", t("Yes: we also want to find as many cases as we can")],
  ]),
];

/** In place of the table's, where that was written for the command line. */
const plainHints = (): Record<string, string> => ({
  size: t("An adaptive design visits more: a PSU with many cases is hot, and brings in others"),
  budget: t("With all those that hot ones bring in"),
});

/** The table's texts are translated in web/locales/TAG/plan_options.json. */
function translated(field: FormField, variant?: FormVariant): FormField {
  const choices = field.choices.map(({ value, label }) => ({
    value,
    label: field.key === "initial" ? designName(value) : t(label),
  }));
  if (field.key === "estimator")
    choices.push(
      { value: "", label: t("The design’s usual") },
      ...(variant?.estimators ?? []).map((value) => ({ value, label: estimatorName(value) })),
    );
  const hint = plainHints()[field.key] ?? t(field.hint);
  return { ...field, label: t(field.label), hint, usual: field.usual && t(field.usual), choices };
}

/** Those that the draft's design uses; until it has one, those that every design uses. */
export function fieldsOf(form: PlanForm, { values }: Draft, placed: boolean): Fields {
  const { design = "", initial = "" } = values;
  const variant = form.variants[`${design}:${initial}`] ?? form.variants[design];
  const designs = form.designs.map(({ value }): [string, string] => [value, designName(value)]);
  const options = form.fields
    .filter(({ key }) => variant?.fields.includes(key) ?? isCommon(form, key))
    .map((field) => translated(field, variant));
  // A menu's first choice is its default, and here that is the shortest route.
  if (placed) options.find(({ key }) => key === "route")?.choices.reverse();
  const all = [
    ...questions(),
    question("design", "text", t("Design"), "", [["", t("None chosen yet")], ...designs]),
    ...options,
  ];
  return new Map(all.map((field) => [field.key, field]));
}

export const isCommon = (form: PlanForm, key: string): boolean =>
  Object.values(form.variants).every(({ fields }) => fields.includes(key));

/** What the field shows. A menu that lacks the draft's value shows its first choice. */
export function valueOf({ key, choices }: FormField, { values }: Draft): string {
  const typed = values[key] ?? "";
  const [first] = choices;
  return !first || choices.some(({ value }) => value === typed) ? typed : first.value;
}
