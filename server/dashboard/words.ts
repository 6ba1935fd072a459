/** Numbers, dates and short phrases in the reader's language. */
import type { CountsView } from "../../web/generated/results";
import { language } from "../../web/language/language";
import { nameOf } from "../../web/language/messages";
import { t } from "../../web/language/text";
import type { Limits } from "./known_estimate";

export const whole = (value: number): string =>
  value.toLocaleString(language.value, { maximumFractionDigits: 0 });
/** With exactly that many decimals. */
export const fixed = (value: number, decimals: number): string =>
  value.toLocaleString(language.value, {
    minimumFractionDigits: decimals,
    maximumFractionDigits: decimals,
  });
export const percent = (share: number): string =>
  t("{number}%", {
    number: (100 * share).toLocaleString(language.value, { maximumSignificantDigits: 3 }),
  });
export const spaced = (word: string): string => word.replaceAll("_", " ");
export const capital = (text: string): string =>
  /^team-/.test(text) ? text : text.charAt(0).toUpperCase() + text.slice(1);

/** Per 100,000. */
export function rate(share: number): string {
  const value = 1e5 * share;
  return value.toLocaleString(language.value, {
    maximumFractionDigits: Math.abs(value) < 1 ? 3 : Number(Math.abs(value) < 100),
  });
}
export const between = (lower: number, upper: number, show: (value: number) => string): string =>
  t("{lower} to {upper}", { lower: show(lower), upper: show(upper) });
export const limits = ({ lower, upper }: Omit<Limits, "prevalence">): string =>
  between(lower, upper, rate);

/** English dates put the day first. */
export const dateLocale = (): string => (language.value === "en" ? "en-GB" : language.value);

export function when(utc: string | null | undefined): string {
  return utc
    ? new Date(utc).toLocaleString(dateLocale(), { dateStyle: "medium", timeStyle: "short" })
    : t("never");
}

/** A date such as "2026-01-31", which is the same day in every time zone. */
export const day = (date: string): string =>
  new Date(date).toLocaleDateString(dateLocale(), { dateStyle: "medium", timeZone: "UTC" });

export function counts({ examined, positive, pending }: CountsView): string {
  if (examined === null || positive === null) return t("no result");
  return pending
    ? t("{positive} positive of {examined}, {pending} pending", { positive, examined, pending })
    : t("{positive} positive of {examined}", { positive, examined });
}

export function named({ psu, name }: { psu: string; name: string }): string {
  return name === "" ? psu : `${name} (${psu})`;
}

/** What a file's row is about. The server gives its kind and its label, as "specimen S1". */
export const subjectOfRow = (subject: string): string =>
  subject.replace(/^\w+/, (kind) => nameOf("field", kind.toLowerCase()));
