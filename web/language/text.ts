/** The dashboard's text in the reader's language. The English text is the key of its translation. */
import { language } from "./language";

/** Set by scripts/build_web.js: the files of web/locales/TAG/, merged, by their language tag. */
declare const TRANSLATIONS: Record<string, Record<string, string>>;

export type Values = Record<string, string | number>;

/**
 * Give it a literal, so that a test can find the text. `{name}` stands for a value. Where one
 * English text needs two translations, end it with a note that is not shown: "Open##verb".
 */
export function t(english: string, values: Values = {}): string {
  const pattern = TRANSLATIONS[language.value]?.[english] ?? english.replace(/##.*/, "");
  return pattern.replace(/\{(\w+)\}/g, (_, name: string) => {
    const value = values[name] ?? "";
    return typeof value === "number" ? value.toLocaleString(language.value) : value;
  });
}

/** One of two texts, by the language's rule for `count`, which is also a value. */
export function plural(count: number, one: string, other: string, values: Values = {}): string {
  const single = new Intl.PluralRules(language.value).select(count) === "one";
  return t(single ? one : other, { count, ...values });
}
