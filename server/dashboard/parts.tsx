/** The parts that pages are made of. */
import type { ComponentChildren, JSX } from "preact";
import { useId, useState } from "preact/hooks";

import type { Notice } from "../../web/generated/results";
import { word } from "../../web/language/messages";
import { t } from "../../web/language/text";
import { argumentsOf } from "./api";
import { useAction } from "./live";
import { withNames } from "./names";
import { capital } from "./words";

type Children = { children?: ComponentChildren };

export function Card({ title, children }: { title: string } & Children): JSX.Element {
  return (
    <section class="card">
      <h2>{title}</h2>
      {children}
    </section>
  );
}

/** A figure that the server drew. As an image it can run no script. */
export function Picture({ svg, label }: { svg: string; label: string }): JSX.Element {
  const standalone = svg.replace(
    "<svg ",
    '<svg xmlns="http://www.w3.org/2000/svg" font-family="sans-serif" ',
  );
  return (
    <img class="picture" alt={label} src={`data:image/svg+xml,${encodeURIComponent(standalone)}`} />
  );
}

export function Problem({ error }: { error?: Error | string }): JSX.Element | null {
  return error ? (
    <p class="notice bad" role="alert">
      {capital(typeof error === "string" ? error : error.message)}
    </p>
  ) : null;
}

export function Warnings({ warnings }: { warnings: string[] }): JSX.Element | null {
  if (warnings.length === 0) return null;
  return (
    <ul class="notice warning">
      {warnings.map((warning) => (
        <li key={warning}>{capital(warning)}</li>
      ))}
    </ul>
  );
}

/** A result's warnings, worded from their codes. */
export function Notices({ notices }: { notices: Notice[] }): JSX.Element | null {
  return <Warnings warnings={notices.map((notice) => word(withNames(notice)))} />;
}

/** A heading that starts with ">" is of a column of numbers. */
export function Table({
  label,
  heads,
  rows,
  empty,
}: {
  label: string;
  heads: string[];
  rows: ComponentChildren[][];
  empty?: string;
}): JSX.Element {
  if (rows.length === 0) return <p class="quiet">{empty}</p>;
  const kind = (column: number): string => (heads[column]?.startsWith(">") ? "number" : "");
  return (
    <div class="wide" tabIndex={0} role="group" aria-label={label}>
      <table>
        <thead>
          <tr>
            {heads.map((head, column) => (
              <th key={head} class={kind(column)}>
                {head.replace(/^>/, "")}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, i) => (
            <tr key={i}>
              {row.map((cell, column) => (
                <td key={column} class={kind(column)}>
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

const PAGE_ROWS = 300;

/** The first rows of a long list, and a button for more that is null once all are shown. */
export function usePaging<T>(
  rows: T[],
  first = PAGE_ROWS,
): { shown: T[]; more: JSX.Element | null } {
  const [count, setCount] = useState(first);
  const more = rows.length > count && (
    <p>
      {t("Shown: {shown} of {all}.", { shown: count, all: rows.length })}{" "}
      <button type="button" onClick={() => setCount(count + PAGE_ROWS)}>
        {t("Show more")}
      </button>
    </p>
  );
  return { shown: rows.slice(0, count), more: more || null };
}

type FieldProps = {
  label: string;
  hint?: string;
  choices?: [string, string][];
} & JSX.InputHTMLAttributes<HTMLInputElement>;

/** With `choices`, each a value and its label, it is a menu. */
export function Field({ label, hint, choices, ...input }: FieldProps): JSX.Element {
  const id = useId();
  const shared = { id, name: input.name, "aria-describedby": hint && `${id}-hint` };
  return (
    <div class={input.type === "checkbox" ? "field tick" : "field"}>
      <label for={id}>{label}</label>
      {choices ? (
        <select {...shared}>
          {choices.map(([value, text]) => (
            <option key={value} value={value}>
              {text}
            </option>
          ))}
        </select>
      ) : (
        <input {...input} {...shared} />
      )}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

interface FormProps extends Children {
  button: string;
  /** Gets the fields as a route's arguments. A text that it returns is shown. */
  act: (args: Record<string, unknown>, form: HTMLFormElement) => Promise<string | void>;
}

export function Form({ button, act, children }: FormProps): JSX.Element {
  const { busy, error, run } = useAction();
  const [done, setDone] = useState<string | void>();
  const submit = (event: JSX.TargetedSubmitEvent<HTMLFormElement>): void => {
    event.preventDefault();
    const form = event.currentTarget;
    setDone(undefined);
    run(async () => setDone(await act(await argumentsOf(form), form)));
  };
  return (
    <form onSubmit={submit}>
      <div class="fields">{children}</div>
      <button class="primary" disabled={busy}>
        {button}
      </button>
      <Problem error={error} />
      {done && (
        <p class="notice good" role="status">
          {done}
        </p>
      )}
    </form>
  );
}

export function ActionButton({
  act,
  label,
  children,
}: { act: () => Promise<unknown>; label?: string } & Children): JSX.Element {
  const { busy, error, run } = useAction();
  return (
    <>
      <button type="button" aria-label={label} disabled={busy} onClick={() => run(act)}>
        {children}
      </button>
      <Problem error={error} />
    </>
  );
}
