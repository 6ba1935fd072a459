/** The core's warnings and a person's values, in the team's language. */
import type { JSX } from "preact";

import type { CodedWarning, Value } from "../../../web/generated/results";
import { Notice } from "../controls";
import { type Key, t } from "../language";

/** The first of those keys that has a translation. */
function translated(keys: string[], values?: Record<string, string | number>): string | undefined {
  return keys.map((key) => t(key as Key, values)).find((text, i) => text !== keys[i]);
}

export function fieldLabel(field: string): string {
  return translated([`person.${field}`]) ?? field;
}

export function valueLabel(field: string, value: string): string {
  if (value === "") return t("person.blank");
  const typed = ["specimen", "id", "psu", "household"].includes(field);
  return (
    (typed ? value : translated([`${field}.${value}`, `result.${value}`, `flag.${value}`])) ?? value
  );
}

function plain(value: Value): string {
  if (Array.isArray(value)) return value.map(plain).join(", ");
  return value !== null && typeof value === "object" ? value.text : String(value);
}

/** The catalogue's sentence for a warning's code, under the first prefix that has one. */
function worded(prefixes: string[], { code, values, text }: CodedWarning): string {
  const shown = Object.entries(values).map(([name, value]): [string, string | number] => {
    if (name === "field") return [name, fieldLabel(plain(value))];
    return [name, typeof value === "number" ? value : plain(value)];
  });
  const keys = prefixes.map((prefix) => `${prefix}.${code}`);
  return translated(keys, Object.fromEntries(shown)) ?? text;
}

/** Where the team's records disagree. Each names its area, unlike the notices of a form. */
export function Disagreements({ notices }: { notices: CodedWarning[] }): JSX.Element {
  return (
    <>
      {notices.map((notice) => (
        <p key={notice.text} class="detail">
          {worded(["disagreement", "notice"], notice)}
        </p>
      ))}
    </>
  );
}

export function Notices({ notices = [] }: { notices?: CodedWarning[] }): JSX.Element {
  return (
    <>
      {notices.map((notice) => (
        <Notice key={notice.text}>{worded(["notice", "disagreement"], notice)}</Notice>
      ))}
    </>
  );
}
