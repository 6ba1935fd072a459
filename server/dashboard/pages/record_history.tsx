/** Who recorded what, and when. */
import type { ComponentChildren, JSX } from "preact";

import type { FieldChange, RecordChange } from "../../../web/generated/results";
import { t } from "../../../web/language/text";
import { tabletName } from "../names";
import { when } from "../words";
import { fieldName, valueName } from "./record_parts";

export interface HistoryEntry {
  time: string;
  what: string;
  who: string;
  details?: ComponentChildren;
  /** As it was typed. */
  note?: string;
}

export const writerName = ({ device, author }: { device: string; author: string }): string =>
  device ? tabletName(device) : author || t("a coordinator");

function changeText({ field, before, after }: FieldChange, added: boolean): string {
  const values = { field: fieldName(field), value: valueName(field, after) };
  if (added) return t("{field}: {value}", values);
  if (before === after) return t("{field}: {value} is confirmed", values);
  return t("{field}: from {before} to {value}", { ...values, before: valueName(field, before) });
}

export function entryOfChange(change: RecordChange): HistoryEntry {
  const kinds = {
    added: t("First recorded"),
    changed: t("Changed"),
    removed: t("Removed##record"),
  };
  return {
    time: change.time,
    what: kinds[change.kind],
    who: writerName(change),
    details: change.fields.map((field) => changeText(field, change.kind === "added")).join(" · "),
    note: change.why,
  };
}

/** Each of `others` goes before the first entry that is later. `entries` keep their order. */
export function interleaved(entries: HistoryEntry[], others: HistoryEntry[]): HistoryEntry[] {
  const all = [...entries];
  for (const other of others) {
    const later = all.findIndex(({ time }, i) => i > 0 && time > other.time);
    all.splice(later < 0 ? all.length : later, 0, other);
  }
  return all;
}

export function History({ entries }: { entries: HistoryEntry[] }): JSX.Element {
  if (entries.length === 0) return <p class="quiet">{t("Nothing is recorded here yet.")}</p>;
  return (
    <ol class="stack plain history">
      {entries.map(({ time, what, who, details, note }, i) => (
        <li key={i}>
          <strong>{what}</strong> <small>{`${when(time)} · ${who}`}</small>
          {details && <p>{details}</p>}
          {note && <p class="quiet">{t("Reason: {reason}", { reason: note })}</p>}
        </li>
      ))}
    </ol>
  );
}
