/** Answers that are typed, scanned or measured. */
import type { AnyInputNode } from "@getodk/xforms-engine";
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { Problem } from "../controls";
import { useAction } from "../hooks";
import { metres, t } from "../language";
import { Scanner } from "../screens/scanner";
import { takePosition } from "./running_form";

export interface AnswerProps<Node> {
  node: Node;
  /** The id of the element that holds the question's label. */
  labelId: string;
  /** Call it after each change of the form. */
  changed: () => void;
}

const LONGEST_TEXT = 2000;

/** With Western digits and a decimal point, whatever the keyboard. */
function plainNumber(typed: string): string {
  return typed
    .trim()
    .replace(/[,٫]/, ".")
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace(/[०-९০-৯]/g, (digit) => String((digit.charCodeAt(0) % 16) - 6));
}

/** The box's attributes, what it shows of an answer, and the answer that a text in it means. */
interface Box {
  attributes: JSX.InputHTMLAttributes<HTMLInputElement>;
  shown?: number;
  /** Null where the text is no answer of that type. */
  read: (typed: string) => string | Date | null;
}

function numberBox(pattern: RegExp, inputMode: "numeric" | "decimal", ending = ""): Box {
  const read = (typed: string): string | null =>
    pattern.test(plainNumber(typed)) ? plainNumber(typed) + ending : null;
  return { attributes: { inputMode, dir: "ltr" }, read };
}

function boxOf({ valueType, appearances }: AnyInputNode): Box {
  if (valueType === "int") return numberBox(/^-?\d{1,9}$/, "numeric");
  if (valueType === "decimal") return numberBox(/^-?(\d{1,15}\.?\d*|\.\d+)$/, "decimal");
  if (valueType === "date" && appearances.year)
    return { ...numberBox(/^\d{4}$/, "numeric", "-01-01"), shown: 4 };
  if (valueType === "date" && appearances["month-year"])
    return { attributes: { type: "month" }, shown: 7, read: (typed) => `${typed}-01` };
  if (valueType === "date") return { attributes: { type: "date" }, shown: 10, read: String };
  if (valueType === "dateTime")
    return { attributes: { type: "datetime-local" }, shown: 16, read: (typed) => new Date(typed) };
  if (valueType === "time") {
    const today = new Date().toDateString();
    return { attributes: { type: "time" }, shown: 5, read: (at) => new Date(`${today} ${at}`) };
  }
  return {
    attributes: { inputMode: appearances.numbers ? "numeric" : "text", dir: "auto" },
    // XML has no control characters.
    read: (typed) => typed.replace(/(?!\n)\p{Cc}/gu, " ").trim(),
  };
}

export function TypedAnswer({ node, labelId, changed }: AnswerProps<AnyInputNode>): JSX.Element {
  const { instanceValue, readonly } = node.currentState;
  // What was typed is shown for as long as the engine keeps the answer that it gave.
  const [typed, setTyped] = useState<{ text: string; gave: string }>();
  const [scanning, setScanning] = useState(false);
  const { error, run } = useAction();
  const { attributes, shown, read } = boxOf(node);
  const text = typed?.gave === instanceValue ? typed.text : instanceValue.slice(0, shown);
  const unreadable = text.trim() !== "" && instanceValue === "";
  const enter = (entered: string): void => {
    node.setValue((entered === "" ? "" : (read(entered) ?? "")) as string);
    setTyped({ text: entered, gave: node.currentState.instanceValue });
    changed();
  };
  const shared = {
    "aria-labelledby": labelId,
    value: text,
    readOnly: readonly,
    maxLength: LONGEST_TEXT,
    // A browser or its spelling service must keep no copy of an answer.
    autocomplete: "off",
    spellcheck: false,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) =>
      enter(currentTarget.value),
  };
  const rows = (node.nodeOptions as { rows?: number | null } | null)?.rows;
  if (rows || node.appearances.multiline)
    return <textarea {...shared} dir="auto" rows={rows ?? 3} />;
  return (
    <>
      <div class="beside">
        <input {...attributes} {...shared} />
        {node.valueType === "barcode" && !readonly && (
          <button type="button" aria-pressed={scanning} onClick={() => setScanning(!scanning)}>
            {t("person.scan")}
          </button>
        )}
      </div>
      {scanning && (
        <Scanner
          onResult={(code) => {
            setScanning(false);
            run(() => code.then(enter));
          }}
        />
      )}
      {unreadable && (
        <p class="notice bad unanswered">
          {t(node.valueType === "int" ? "questions.not_whole" : "questions.unreadable")}
        </p>
      )}
      <Problem error={error} />
    </>
  );
}

export function PositionAnswer({ node, changed }: AnswerProps<AnyInputNode>): JSX.Element {
  const { busy, error, run } = useAction();
  const { instanceValue, readonly } = node.currentState;
  const [lat = 0, lon = 0, , accuracy = 0] = instanceValue.split(" ").map(Number);
  const take = async (): Promise<void> => {
    node.setValue(await takePosition());
    changed();
  };
  return (
    <>
      {instanceValue !== "" && (
        <p dir="ltr">{`${lat.toFixed(5)}, ${lon.toFixed(5)} ± ${metres(accuracy)}`}</p>
      )}
      <button
        type="button"
        class={busy ? "unanswered" : ""}
        disabled={busy || readonly}
        onClick={() => run(take)}
      >
        {t(busy ? "questions.locating" : "questions.locate")}
      </button>
      <Problem error={error} />
    </>
  );
}
