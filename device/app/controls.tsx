/** The parts that screens are made of. All are large enough for a gloved finger. */
import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import type { JoinedStatus } from "../../web/generated/results";
import { type Draft, useAction } from "./hooks";
import { saveBundle } from "./record_storage";
import { chooseLanguage, explain, type Key, language, languages, t } from "./language";

/** Takes the focus when its screen opens, so that a screen reader announces the change. */
export function Title({ children }: { children: string }): JSX.Element {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus({ preventScroll: true }), [children]);
  return (
    <h1 ref={heading} tabIndex={-1}>
      {children}
    </h1>
  );
}

export function Notice({
  kind = "warning",
  children,
}: {
  kind?: "warning" | "good";
  children: ComponentChildren;
}): JSX.Element {
  return (
    <div class={`notice ${kind}`} role="status">
      {children}
    </div>
  );
}

export function Problem({ error }: { error: unknown }): JSX.Element | null {
  if (error === undefined) return null;
  const { sentence, detail } = explain(error);
  return (
    <div class="notice bad" role="alert">
      <p>{sentence}</p>
      {detail && (
        <p class="detail">
          {t("error.detail")} <span lang="en">{detail}</span>
        </p>
      )}
    </div>
  );
}

export function CountField({
  name,
  draft,
}: {
  name: "examined" | "positive" | "pending" | "eligible" | "trigger";
  draft: Draft;
}): JSX.Element {
  const label = t(`field.${name}`);
  const value = draft.fields?.[name] ?? "";
  const step = (by: number): void =>
    draft.set(name, String(Math.max(0, (Number(value) || 0) + by)));
  return (
    <div class="field">
      <label for={name}>{label}</label>
      <div class="stepper">
        <button type="button" aria-label={t("field.less", { label })} onClick={() => step(-1)}>
          −
        </button>
        <input
          id={name}
          inputMode="numeric"
          autocomplete="off"
          maxLength={12}
          value={value}
          onInput={({ currentTarget }) => draft.set(name, currentTarget.value)}
        />
        <button type="button" aria-label={t("field.more", { label })} onClick={() => step(1)}>
          +
        </button>
      </div>
    </div>
  );
}

interface FieldProps {
  name: string;
  label: string;
  draft: Draft;
}

/** `children` stand beside the box. */
export function TextField({
  name,
  label,
  draft,
  numeric,
  children,
}: FieldProps & { numeric?: boolean; children?: ComponentChildren }): JSX.Element {
  return (
    <div class="field">
      <label for={name}>{label}</label>
      <div class="beside">
        <input
          id={name}
          inputMode={numeric ? "numeric" : "text"}
          autocomplete="off"
          autocapitalize="off"
          spellcheck={false}
          value={draft.fields?.[name] ?? ""}
          onInput={({ currentTarget }) => draft.set(name, currentTarget.value)}
        />
        {children}
      </div>
    </div>
  );
}

/** Each choice is a value and its label. */
export function ChoiceField({
  name,
  label,
  draft,
  choices,
}: FieldProps & { choices: [string, string][] }): JSX.Element {
  return (
    <div class="field" role="group" aria-labelledby={name}>
      <strong id={name}>{label}</strong>
      <div class="choices">
        {choices.map(([value, text]) => (
          <button
            key={value}
            type="button"
            aria-pressed={draft.fields?.[name] === value}
            onClick={() => draft.set(name, value)}
          >
            {text}
          </button>
        ))}
      </div>
    </div>
  );
}

export function ReasonField({ draft, offered }: { draft: Draft; offered: Key[] }): JSX.Element {
  return (
    <div class="field">
      <label for="why">{t("field.why")}</label>
      <div class="choices">
        {offered.map((key) => (
          <button key={key} type="button" onClick={() => draft.set("why", t(key))}>
            {t(key)}
          </button>
        ))}
      </div>
      <textarea
        id="why"
        rows={2}
        autocomplete="off"
        maxLength={500}
        value={draft.fields?.why ?? ""}
        onInput={({ currentTarget }) => draft.set("why", currentTarget.value)}
      />
    </div>
  );
}

export function SaveFileButton({ status }: { status: JoinedStatus }): JSX.Element {
  const action = useAction();
  const [file, setFile] = useState<string>();
  return (
    <>
      <button type="button" onClick={() => action.run(() => saveBundle(status).then(setFile))}>
        {t("file.save")}
      </button>
      {file && <p role="status">{t("file.saved", { file })}</p>}
      <Problem error={action.error} />
    </>
  );
}

export function LanguageChoice(): JSX.Element {
  return (
    <>
      <div class="choices" role="group" aria-label={t("more.language")}>
        {languages.map(({ tag, name }) => (
          <button
            key={tag}
            type="button"
            lang={tag}
            aria-pressed={tag === language.value}
            onClick={() => chooseLanguage(tag)}
          >
            {name}
          </button>
        ))}
      </div>
      <p class="detail">{t("model_written")}</p>
    </>
  );
}
