/** A plan's fields, as the server's table of options gives them. Each design shows only its own. */
import type { JSX } from "preact";

import type { FormChoice, FormField, PlanForm } from "../../../web/generated/results";
import { Field } from "../parts";

export interface Chosen {
  design: string;
  /** The design of the initial sample, where there is one. */
  initial: string;
}

const INPUTS: Record<string, JSX.InputHTMLAttributes<HTMLInputElement>> = {
  count: { type: "number", min: 0 },
  number: { type: "number", min: 0, step: "any" },
  flag: { type: "checkbox" },
  file: { type: "file" },
  files: { type: "file", multiple: true },
};

const pairs = (choices: FormChoice[]): [string, string][] =>
  choices.map(({ value, label }) => [value, label]);

export function OptionField({ field }: { field: FormField }): JSX.Element {
  const { key, kind, label, hint, usual, choices } = field;
  return (
    <Field
      name={key}
      label={label}
      hint={hint}
      placeholder={usual || undefined}
      choices={choices.length > 0 ? pairs(choices) : undefined}
      {...INPUTS[kind]}
    />
  );
}

export function DesignFields({ form, chosen }: { form: PlanForm; chosen: Chosen }): JSX.Element {
  const name = `${chosen.design}:${chosen.initial}`;
  const { fields = [], estimators = [] } =
    form.variants[name] ?? form.variants[chosen.design] ?? {};
  return (
    <div class="fields">
      <Field label="Design" name="design" choices={pairs(form.designs)} />
      {form.fields
        .filter(({ key, section }) => section === "design" && fields.includes(key))
        .map((field) =>
          field.key === "estimator" ? (
            <OptionField
              key={estimators.join()}
              field={{
                ...field,
                choices: ["", ...estimators].map((value) => ({
                  value,
                  label: value || "The design’s usual",
                })),
              }}
            />
          ) : (
            <OptionField key={field.key} field={field} />
          ),
        )}
      <details>
        <summary>Freeze how the headline will be made</summary>
        <div class="fields">
          {form.fields
            .filter(({ section }) => section === "analysis")
            .map((field) => (
              <OptionField key={field.key} field={field} />
            ))}
        </div>
      </details>
    </div>
  );
}
