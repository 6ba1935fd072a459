/** A field of the draft, with any error beside it. */
import { createContext, type JSX } from "preact";
import { useContext, useId, useState } from "preact/hooks";

import type { FormField } from "../../../web/generated/results";
import { t } from "../../../web/language/text";
import { capital } from "../words";
import { draft, setFiles, setValue } from "./draft";
import { type Fields, valueOf } from "./fields";

export const FieldsContext = createContext<{ fields: Fields; problems: Map<string, string> }>({
  fields: new Map(),
  problems: new Map(),
});

interface Shared {
  id: string;
  name: string;
  "aria-describedby": string;
  "aria-invalid": boolean;
}

function FileInput({
  field: { key, kind, label },
  shared,
  onFailure,
}: {
  field: FormField;
  shared: Shared;
  onFailure: (error?: Error) => void;
}): JSX.Element {
  const [sending, setSending] = useState(false);
  const names = (draft.value.files[key] ?? []).map(({ name }) => name).join(", ");
  const keep = async (files: File[], input?: HTMLInputElement): Promise<void> => {
    setSending(true);
    onFailure((await setFiles(key, files).then(undefined, (error: Error) => error)) ?? undefined);
    setSending(false);
    // So that the same file can be chosen again once it is mended.
    if (input) input.value = "";
  };
  return (
    <>
      <input
        {...shared}
        type="file"
        class="kept-file"
        multiple={kind === "files"}
        onChange={({ currentTarget: input }) => {
          if (input.files?.length) void keep([...input.files], input);
        }}
      />
      {sending && <p role="status">{t("Sending the file…")}</p>}
      {names && !sending && (
        <p class="file-names">
          {names}{" "}
          <button
            type="button"
            aria-label={t("Remove {name}", { name: label })}
            onClick={() => void keep([])}
          >
            {t("Remove")}
          </button>
        </p>
      )}
    </>
  );
}

function Control({ field, shared }: { field: FormField; shared: Shared }): JSX.Element {
  const { key, kind, choices, usual } = field;
  const value = valueOf(field, draft.value);
  if (choices.length > 0)
    return (
      <select
        {...shared}
        value={value}
        onChange={(event) => setValue(key, event.currentTarget.value)}
      >
        {choices.map((choice) => (
          <option key={choice.value} value={choice.value}>
            {choice.label}
          </option>
        ))}
      </select>
    );
  if (kind === "flag")
    return (
      <input
        {...shared}
        type="checkbox"
        checked={value !== ""}
        onChange={(event) => setValue(key, event.currentTarget.checked ? "yes" : "")}
      />
    );
  return (
    <input
      {...shared}
      value={value}
      placeholder={usual || undefined}
      autocomplete="off"
      inputMode={{ count: "numeric", number: "decimal" }[kind]}
      onInput={(event) => setValue(key, event.currentTarget.value)}
    />
  );
}

/** Nothing, where the design has no such field. Other properties replace the field's own. */
export function Input({ name, ...own }: { name: string } & Partial<FormField>): JSX.Element | null {
  const { fields, problems } = useContext(FieldsContext);
  const [failure, setFailure] = useState<Error>();
  const id = useId();
  const listed = fields.get(name);
  if (!listed) return null;
  const field = { ...listed, ...own };
  const problem = failure?.message ?? problems.get(name);
  const shared = { id, name, "aria-describedby": `${id}-notes`, "aria-invalid": Boolean(problem) };
  return (
    <div class={field.kind === "flag" ? "field tick" : "field"}>
      <label for={id}>{field.label}</label>
      {field.kind.startsWith("file") ? (
        <FileInput field={field} shared={shared} onFailure={setFailure} />
      ) : (
        <Control field={field} shared={shared} />
      )}
      <div id={`${id}-notes`} class="notes">
        {problem && (
          <p class="notice bad" role="alert">
            {capital(problem)}
          </p>
        )}
        {field.hint && <small>{field.hint}</small>}
      </div>
    </div>
  );
}

export function Inputs({ names }: { names: string[] }): JSX.Element {
  return (
    <div class="fields">
      {names.map((name) => (
        <Input key={name} name={name} />
      ))}
    </div>
  );
}

/** It opens by itself when one of its fields is wrong. */
export function Folded({
  summary,
  names,
  children,
}: {
  summary: string;
  names: string[];
  children?: JSX.Element;
}): JSX.Element {
  const { problems } = useContext(FieldsContext);
  const [opened, setOpened] = useState(false);
  return (
    <details
      open={opened || names.some((name) => problems.has(name))}
      onToggle={(event) => setOpened(event.currentTarget.open)}
    >
      <summary>{summary}</summary>
      {children ?? <Inputs names={names} />}
    </details>
  );
}
