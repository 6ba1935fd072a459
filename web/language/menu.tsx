import type { JSX } from "preact";

import { chooseLanguage, language, LANGUAGES } from "./language";
import { t } from "./text";

export function LanguageMenu(): JSX.Element {
  return (
    <select
      class="language"
      aria-label={t("Language")}
      value={language.use()}
      onChange={(event) => chooseLanguage(event.currentTarget.value)}
    >
      {Object.entries(LANGUAGES).map(([tag, name]) => (
        <option key={tag} value={tag} lang={tag}>
          {name}
        </option>
      ))}
    </select>
  );
}
