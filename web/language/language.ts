/** The language that the reader has chosen. The browser remembers it. */
import { Observable } from "../observable";

/** Each language's own name for itself, by its tag. */
export const LANGUAGES: Record<string, string> = { en: "English", fr: "Français" };

const STORED_AS = "dashboard.language";

function preferred(): string {
  const wanted = [localStorage.getItem(STORED_AS) ?? "", ...navigator.languages];
  return wanted.map((tag) => tag.split("-")[0] ?? "").find((tag) => tag in LANGUAGES) ?? "en";
}

export const language = new Observable(preferred());
document.documentElement.lang = language.value;

export function chooseLanguage(tag: string): void {
  document.documentElement.lang = tag;
  localStorage.setItem(STORED_AS, tag);
  language.set(tag);
}
