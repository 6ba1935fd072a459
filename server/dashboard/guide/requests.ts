/** A draft as the arguments of the routes that read it. */
import type { FormField } from "../../../web/generated/results";
import { t } from "../../../web/language/text";
import { type Draft, USUAL_COSTS } from "./draft";
import { type Fields, isOfFrame, valueOf } from "./fields";
import { readNumber } from "./numbers";

export type Arguments = Record<string, unknown>;

export interface Request {
  args: Arguments;
  /** What is wrong with a field's text, by its key. Such a request must not be sent. */
  faults: Map<string, string>;
}

function requestOf(fields: Fields, draft: Draft, wanted: (field: FormField) => boolean): Request {
  const args: Arguments = {};
  const faults = new Map<string, string>();
  const files: string[] = [];
  for (const field of [...fields.values()].filter(wanted)) {
    const { key, kind } = field;
    const text = valueOf(field, draft).trim();
    for (const { id, name } of draft.files[key] ?? []) files.push(`${key} ${id} ${name}`);
    if (text === "") continue;
    const value = ["count", "number"].includes(kind) ? readNumber(text, kind) : undefined;
    if (typeof value === "string") faults.set(key, value);
    else args[key] = kind === "flag" || key === "cases_matter" ? true : (value ?? text);
  }
  return { args: { ...args, saved_files: files }, faults };
}

const COSTS = Object.keys(USUAL_COSTS);
const NO_COSTS = Object.fromEntries(COSTS.map((key) => [key, 0]));
const readsFrame = (field: FormField): boolean => field.key === "frame" || isOfFrame(field);

/** A list of people needs no column of populations, which only these options can tell. */
export const frameRequest = (fields: Fields, draft: Draft): Request =>
  requestOf(
    fields,
    draft,
    (field) =>
      readsFrame(field) ||
      (fields.has("units") && ["design", "units", "neighbours"].includes(field.key)),
  );

/** For the route `recommend`. */
export function answersRequest(fields: Fields, draft: Draft): Request {
  const byFunds = draft.values.goal === "funds";
  const needed = ["per_100k", "participation_percent", byFunds ? "funds" : "precision_percent"];
  const keys = [
    ...[...needed, ...COSTS, "invited", "clustering", "teams", "record"],
    ...["results", "out_of_touch", "cases_matter"],
  ];
  const { args, faults } = requestOf(
    fields,
    draft,
    (field) => readsFrame(field) || keys.includes(field.key),
  );
  for (const key of needed)
    if (!(key in args) && !faults.has(key)) faults.set(key, t("this answer is needed"));
  return { args: { ...NO_COSTS, ...args }, faults };
}

/** The plan's options with its costs, and any `further` answers. A road map is slow to read. */
export function planRequest(
  fields: Fields,
  draft: Draft,
  { further = [], withRoads = true }: { further?: string[]; withRoads?: boolean } = {},
): Request {
  const byRoad = withRoads && Boolean(draft.files.roads?.length);
  const { args, faults } = requestOf(fields, draft, ({ key, section }) => {
    if (["roads", "days_per_psu"].includes(key)) return byRoad;
    if (key === "households") return draft.values.record === "households";
    return section !== "guide" || ["frame", "design", ...COSTS, ...further].includes(key);
  });
  return { args: { ...NO_COSTS, ...args }, faults };
}

export const hasUsualCosts = ({ values }: Draft): boolean =>
  Object.entries(USUAL_COSTS).every(([key, usual]) => values[key] === usual);

/** For the route `plan`. Costs become the survey's own, unless nobody gave any. */
export function freezeRequest(fields: Fields, draft: Draft): Request {
  const byFunds = draft.values.goal === "funds";
  const request = planRequest(fields, draft, { further: byFunds ? ["funds"] : [] });
  if (!byFunds && hasUsualCosts(draft)) for (const key of COSTS) request.args[key] = undefined;
  return request;
}
