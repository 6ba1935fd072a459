/** The three forms that write a record. Each is filled in, read back, and only then saved. */
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

import { CountField, Notice, Problem, ReasonField, Title } from "../controls";
import { call, CoreError } from "../core";
import { currentFix, heading, whereabouts } from "../geography";
import { type Draft, type Fields, useAction, useDraft } from "../hooks";
import { metres, number, t } from "../language";
import { syncNow } from "../link";
import { show } from "../navigation";
import { refresh } from "../survey";
import { type CurrentStop, type PastStop, placeName, type Stop } from "../views";

const COUNTS = ["examined", "positive", "pending", "eligible", "trigger"] as const;
const FAR_M = 5000;
/** A second tap on Check must not land on Confirm, which takes its place. */
const DOUBLE_TAP_MS = 400;

type Entry = Partial<Record<(typeof COUNTS)[number], number>> & { why?: string };

function readEntry(fields: Fields, action: string): Entry {
  const entry: Entry = action === "close" ? {} : { why: fields.why ?? "" };
  if (action === "correct") entry.pending = 0; // Left out, the core would keep the old count.
  for (const name of action === "unreachable" ? [] : COUNTS) {
    const digits = (fields[name] ?? "").replace(/\s/g, "");
    if (digits === "" && name !== "examined" && name !== "positive") continue;
    if (!/^\d+$/.test(digits))
      throw new CoreError(3, digits === "" ? "missing_count" : "not_a_count", name);
    entry[name] = Number(digits);
  }
  return entry;
}

function Doubts({
  stop,
  entry,
  present,
}: {
  stop: Stop;
  entry: Entry;
  present: boolean;
}): JSX.Element {
  const fix = currentFix(whereabouts.use());
  const away = present && fix ? heading(fix, stop)?.distance : undefined;
  const { examined = 0, positive = 0 } = entry;
  return (
    <>
      {fix && away !== undefined && away > FAR_M + fix.accuracy_m && (
        <Notice>{t("check.far", { distance: metres(away) })}</Notice>
      )}
      {examined > 2 * stop.population && (
        <Notice>{t("check.many", { people: stop.population })}</Notice>
      )}
      {positive > examined / 2 && <Notice>{t("check.most")}</Notice>}
    </>
  );
}

interface FormProps {
  action: "close" | "unreachable" | "correct";
  stop: Stop;
  draft: Draft;
  children: ComponentChildren;
}

function RecordForm({ action, stop, draft, children }: FormProps): JSX.Element | null {
  const [checked, setChecked] = useState<Entry>();
  const [arming, setArming] = useState(false);
  const { busy, error, run } = useAction();
  const { fields } = draft;
  if (!fields) return null;

  const check = async (): Promise<void> => {
    const entry = readEntry(fields, action);
    await call(action, { psu: stop.psu, ...entry, check_only: true });
    setArming(true);
    setTimeout(() => setArming(false), DOUBLE_TAP_MS);
    setChecked(entry);
    scrollTo(0, 0);
  };
  const save = async (): Promise<void> => {
    const fix = action === "correct" ? undefined : currentFix(whereabouts.value);
    await call(action, { psu: stop.psu, ...checked, ...fix });
    if (action === "correct") draft.discard();
    await refresh();
    show(action === "correct" ? { name: "history" } : { name: "home", saved: placeName(stop) }, {
      replace: true,
    });
    setTimeout(() => void syncNow(), 300); // After the next stop has been drawn on the screen.
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    run(checked ? save : check);
  };

  return (
    <form class="stack narrow" onSubmit={submit} key={checked ? "check" : "fill"}>
      <p class="eyebrow">{t(checked ? "check.title" : `form.${action}`)}</p>
      <Title>{placeName(stop)}</Title>
      {checked ? (
        <>
          <dl>
            {COUNTS.map(
              (name) =>
                checked[name] !== undefined && (
                  <div key={name}>
                    <dt>{t(`field.${name}`)}</dt>
                    <dd>{number(checked[name])}</dd>
                  </div>
                ),
            )}
            {checked.why && (
              <div>
                <dt>{t("field.why")}</dt>
                <dd class="words">{checked.why}</dd>
              </div>
            )}
          </dl>
          <Doubts stop={stop} entry={checked} present={action === "close"} />
          <p>{t(`check.${action}`)}</p>
        </>
      ) : (
        children
      )}
      <Problem error={error} />
      <button type="submit" class="primary" disabled={busy || arming}>
        {t(checked ? "check.confirm" : "form.check")}
      </button>
      <button type="button" onClick={() => (checked ? setChecked(undefined) : history.back())}>
        {t(checked ? "check.change" : "form.back")}
      </button>
    </form>
  );
}

function MoreCounts({
  draft,
  names,
}: {
  draft: Draft;
  names: (typeof COUNTS)[number][];
}): JSX.Element {
  const [open] = useState(names.some((name) => Number(draft.fields?.[name] ?? 0) > 0));
  return (
    <details open={open}>
      <summary>{t("form.optional")}</summary>
      <div class="stack">
        {names.map((name) => (
          <CountField key={name} name={name} draft={draft} />
        ))}
      </div>
    </details>
  );
}

export function ResultForm({ stop }: { stop: CurrentStop }): JSX.Element {
  const draft = useDraft(`close ${stop.psu}`);
  return (
    <RecordForm action="close" stop={stop} draft={draft}>
      <CountField name="examined" draft={draft} />
      <CountField name="positive" draft={draft} />
      <MoreCounts draft={draft} names={["pending", "eligible", "trigger"]} />
    </RecordForm>
  );
}

export function UnreachableForm({ stop }: { stop: CurrentStop }): JSX.Element {
  const draft = useDraft(`unreachable ${stop.psu}`);
  return (
    <RecordForm action="unreachable" stop={stop} draft={draft}>
      <ReasonField draft={draft} offered={["reason.road", "reason.unsafe", "reason.refused"]} />
    </RecordForm>
  );
}

export function CorrectionForm({ stop }: { stop: PastStop }): JSX.Element {
  const names = ["examined", "positive", "pending", "eligible"] as const;
  const draft = useDraft(
    `correct ${stop.psu}`,
    Object.fromEntries(names.map((name) => [name, String(stop[name] ?? "")])),
  );
  return (
    <RecordForm action="correct" stop={stop} draft={draft}>
      <CountField name="examined" draft={draft} />
      <CountField name="positive" draft={draft} />
      <MoreCounts draft={draft} names={["pending", "eligible"]} />
      <ReasonField draft={draft} offered={["reason.typing", "reason.laboratory"]} />
    </RecordForm>
  );
}
