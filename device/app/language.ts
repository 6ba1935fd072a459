/** Words, numbers and times in the team's language. To add one, add a file to locales/. */
import { CoreError } from "./core";
import type english from "./locales/en.json";
import { Observable } from "../../web/observable";

export type Key = keyof typeof english;
type Values = Record<string, string | number>;

const catalogues = CATALOGUES;
export const languages = Object.entries(catalogues).map(([tag, words]) => ({
  tag,
  name: words.language,
}));

function preferred(): string {
  const wanted = [localStorage.getItem("language") ?? "", ...navigator.languages];
  return (
    wanted.flatMap((tag) => [tag, tag.split("-")[0] ?? ""]).find((tag) => tag in catalogues) ?? "en"
  );
}

export const language = new Observable(preferred());

export function chooseLanguage(tag: string): void {
  language.set(tag);
  localStorage.setItem("language", tag);
}

// Making a formatter takes a slow tablet milliseconds, so each is made once.
const made = new Map<string, unknown>();
function once<T>(name: string, make: (tag: string) => T): T {
  const key = `${language.value} ${name}`;
  if (!made.has(key)) made.set(key, make(language.value));
  return made.get(key) as T;
}

export function number(
  value: number,
  options: Intl.NumberFormatOptions = { maximumFractionDigits: 0 },
): string {
  return once(JSON.stringify(options), (tag) => new Intl.NumberFormat(tag, options)).format(value);
}

export function percent(share: number): string {
  return number(share, { style: "percent", maximumSignificantDigits: 3 });
}

export function metres(distance: number): string {
  const far = distance >= 1000;
  return number(far ? distance / 1000 : distance, {
    style: "unit",
    unit: far ? "kilometer" : "meter",
    maximumFractionDigits: far && distance < 100_000 ? 1 : 0,
  });
}

export function moment(utc: string): string {
  const date = new Date(utc);
  if (Number.isNaN(date.getTime())) return utc;
  return once(
    "time",
    (tag) => new Intl.DateTimeFormat(tag, { dateStyle: "medium", timeStyle: "short" }),
  ).format(date);
}

/** With a `count`, "key.one", "key.few" and so on win over "key". English fills any gap. */
function lookUp(key: string, values: Values): string | undefined {
  const { count } = values;
  const form =
    typeof count === "number"
      ? once("plural", (tag) => new Intl.PluralRules(tag)).select(count)
      : "";
  const own = catalogues[language.value];
  const pattern = own?.[`${key}.${form}`] ?? own?.[key] ?? catalogues.en?.[key];
  return pattern?.replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = values[name] ?? "";
    return typeof value === "number" ? number(value) : value;
  });
}

export function t(key: Key, values: Values = {}): string {
  return lookUp(key, values) ?? key;
}

/** What went wrong in the team's language; and, where that is too general, the original words. */
export function explain(error: unknown): { sentence: string; detail?: string } {
  if (!(error instanceof CoreError)) return { sentence: t("error.other"), detail: String(error) };
  const known = lookUp(`error.${error.reason}`, {});
  if (known) return { sentence: known };
  return {
    sentence: lookUp(`error.code.${error.code}`, {}) ?? t("error.other"),
    detail: error.message,
  };
}
