/** Answers that are tapped. */
import type { AnyRangeNode, RankNode, SelectNode, TriggerNode } from "@getodk/xforms-engine";
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

import { number, t } from "../language";
import { FormText } from "./form_text";
import type { AnswerProps } from "./typed_answers";

const MOST_CHOICES_SHOWN = 20;
const MOST_STEPS_SHOWN = 11;

function Choice({
  node,
  pressed,
  act,
  children,
}: {
  node: { currentState: { readonly: boolean } };
  pressed: boolean;
  act: () => void;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <button
      type="button"
      aria-pressed={pressed}
      disabled={node.currentState.readonly}
      onClick={act}
    >
      {children}
    </button>
  );
}

/** Tapping a choice again takes it back. A long list is searched. */
export function SelectAnswer({ node, changed }: AnswerProps<SelectNode>): JSX.Element {
  const [wanted, setWanted] = useState("");
  const { valueOptions, value: chosen } = node.currentState;
  const several = node.selectType === "select";
  const toggle = (value: string): void => {
    const others = several ? chosen.filter((each) => each !== value) : [];
    node.selectValues(chosen.includes(value) ? others : [...others, value]);
    changed();
  };
  const text = wanted.trim().toLowerCase();
  const found = valueOptions.filter(
    ({ label }) => !text || label.asString.toLowerCase().includes(text),
  );
  const first = new Set(found.slice(0, MOST_CHOICES_SHOWN));
  return (
    <>
      {several && <p class="detail">{t("questions.several")}</p>}
      {valueOptions.length > MOST_CHOICES_SHOWN && (
        <input
          aria-label={t("questions.search")}
          placeholder={t("questions.search")}
          autocomplete="off"
          value={wanted}
          onInput={({ currentTarget }) => setWanted(currentTarget.value)}
        />
      )}
      <div class="choices">
        {valueOptions
          .filter((option) => first.has(option) || chosen.includes(option.value))
          .map(({ value, label }) => (
            <Choice
              key={value}
              node={node}
              pressed={chosen.includes(value)}
              act={() => toggle(value)}
            >
              <FormText text={label} />
            </Choice>
          ))}
      </div>
      {found.length > first.size && <p>{t("list.more", { count: found.length - first.size })}</p>}
    </>
  );
}

/** The choices are tapped in order. It is an answer once all have been. */
export function RankAnswer({ node, changed }: AnswerProps<RankNode>): JSX.Element {
  const [begun, setBegun] = useState<readonly string[]>([]);
  const { valueOptions, value: ranked } = node.currentState;
  const offered = (value: string): boolean => valueOptions.some((one) => one.value === value);
  const order = ranked.length > 0 ? ranked : begun.filter(offered);
  const toggle = (value: string): void => {
    const next = order.includes(value) ? order.slice(0, order.indexOf(value)) : [...order, value];
    const whole = next.length === valueOptions.length;
    setBegun(whole ? [] : next);
    node.setValues(whole ? next : []);
    changed();
  };
  return (
    <>
      <p class={ranked.length < order.length ? "detail unanswered" : "detail"}>
        {t("questions.rank")}
      </p>
      <div class="choices">
        {valueOptions.map(({ value, label }) => (
          <Choice key={value} node={node} pressed={order.includes(value)} act={() => toggle(value)}>
            {order.includes(value) && `${number(order.indexOf(value) + 1)}.\u00a0`}
            <FormText text={label} />
          </Choice>
        ))}
      </div>
    </>
  );
}

export function RangeAnswer({ node, labelId, changed }: AnswerProps<AnyRangeNode>): JSX.Element {
  const { bounds } = node.definition;
  const [start, end] = [Number(bounds.start), Number(bounds.end)];
  const step = Math.abs(Number(bounds.step)) * Math.sign(end - start || 1);
  const last = Math.floor((end - start) / step + 1e-9);
  const at = (index: number): number => Number((start + index * step).toPrecision(12));
  const { instanceValue, readonly } = node.currentState;
  const chosen = instanceValue === "" ? -1 : Math.round((Number(instanceValue) - start) / step);
  const choose = (index?: number): void => {
    node.setValue(index === undefined ? null : at(index));
    changed();
  };
  const shown = (index: number): string => number(at(index), { maximumFractionDigits: 6 });
  if (last < MOST_STEPS_SHOWN) {
    return (
      <div class="choices">
        {Array.from({ length: last + 1 }, (_, i) => (
          <Choice
            key={i}
            node={node}
            pressed={i === chosen}
            act={() => choose(i === chosen ? undefined : i)}
          >
            {shown(i)}
          </Choice>
        ))}
      </div>
    );
  }
  const slide = ({ currentTarget }: JSX.TargetedEvent<HTMLInputElement>): void =>
    choose(Number(currentTarget.value));
  return (
    <div class="beside">
      <input
        type="range"
        autocomplete="off"
        aria-labelledby={labelId}
        aria-valuetext={chosen < 0 ? t("person.blank") : shown(chosen)}
        max={last}
        value={Math.max(chosen, 0)}
        disabled={readonly}
        onInput={slide}
        onClick={slide}
      />
      <Choice node={node} pressed={chosen >= 0} act={() => choose()}>
        {chosen < 0 ? t("person.blank") : shown(chosen)}
      </Choice>
    </div>
  );
}

export function AcknowledgeAnswer({ node, changed }: AnswerProps<TriggerNode>): JSX.Element {
  const { value } = node.currentState;
  const toggle = (): void => {
    node.setValue(!value);
    changed();
  };
  return (
    <Choice node={node} pressed={value} act={toggle}>
      {t("questions.acknowledge")}
    </Choice>
  );
}
