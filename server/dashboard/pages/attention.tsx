/** Warnings, which a coordinator can acknowledge. */
import "./records.css";

import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { AttentionItem } from "../../../web/generated/results";
import { word } from "../../../web/language/messages";
import { plural, t } from "../../../web/language/text";
import { ask } from "../api";
import { useLive } from "../live";
import { withNames } from "../names";
import { ActionButton, Field, Form, usePaging } from "../parts";
import { capital, when } from "../words";
import { RecordLink } from "./record_parts";

function Item({ item: { notice, key, acknowledged } }: { item: AttentionItem }): JSX.Element {
  const coordinator = useLive().pulse?.role === "coordinator";
  const [asking, setAsking] = useState(false);
  const { psu, person } = notice.values;
  const acknowledge = async (args: object): Promise<void> => {
    await ask("acknowledge", { warning: key, ...args });
  };
  return (
    <li>
      <span>
        {capital(word(withNames(notice)))}{" "}
        {typeof psu === "string" && (
          <RecordLink
            psu={psu}
            {...(typeof person === "string" ? { view: "person", id: person } : { view: "psu" })}
          >
            {t("Open the record")}
          </RecordLink>
        )}
        {acknowledged && (
          <small>
            <br />
            {[when(acknowledged.time), acknowledged.account, acknowledged.note]
              .filter(Boolean)
              .join(" · ")}
          </small>
        )}
      </span>
      {coordinator && acknowledged && (
        <ActionButton act={() => acknowledge({ undo: true })}>{t("Show it again")}</ActionButton>
      )}
      {coordinator && !acknowledged && (
        <button type="button" aria-expanded={asking} onClick={() => setAsking(!asking)}>
          {t("Acknowledge…")}
        </button>
      )}
      {asking && (
        <Form button={t("Acknowledge")} act={acknowledge}>
          <Field label={t("Note (optional)")} name="note" />
        </Form>
      )}
    </li>
  );
}

/** More would push the estimate and the map off the screen. */
const FIRST_SHOWN = 6;

function Items({ items, kind }: { items: AttentionItem[]; kind: string }): JSX.Element {
  const { shown, more } = usePaging(
    [...new Map(items.map((item) => [item.key, item])).values()],
    FIRST_SHOWN,
  );
  return (
    <div class={kind}>
      <ul class="stack plain attention">
        {shown.map((item) => (
          <Item key={item.key} item={item} />
        ))}
      </ul>
      {more}
    </div>
  );
}

/** Those that are acknowledged are folded away, until they change. */
export function Attention({ items }: { items: AttentionItem[] }): JSX.Element {
  const open = items.filter(({ acknowledged }) => !acknowledged);
  const seen = items.filter(({ acknowledged }) => acknowledged);
  return (
    <>
      {open.length > 0 && <Items items={open} kind="notice warning" />}
      {seen.length > 0 && (
        <details>
          <summary>
            {plural(seen.length, "{count} acknowledged warning", "{count} acknowledged warnings")}
          </summary>
          <Items items={seen} kind="card" />
        </details>
      )}
    </>
  );
}
