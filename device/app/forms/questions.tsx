/** A form's groups, repeats and questions, as the engine now has them. */
import type { AnyControlNode, GeneralParentNode, RepeatRangeNode } from "@getodk/xforms-engine";
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { number, t } from "../language";
import { AcknowledgeAnswer, RangeAnswer, RankAnswer, SelectAnswer } from "./chosen_answers";
import { FormText } from "./form_text";
import { type AnswerProps, PositionAnswer, TypedAnswer } from "./typed_answers";
import { type AnyNode, childrenOf } from "./values";

interface Props<Node> {
  node: Node;
  /** Saving has been tried, so a required answer that is missing is pointed out. */
  tried: boolean;
  changed: () => void;
}

function Answer({ node, ...rest }: AnswerProps<AnyControlNode>): JSX.Element | null {
  switch (node.nodeType) {
    case "input":
      if (node.valueType === "geopoint") return <PositionAnswer node={node} {...rest} />;
      return <TypedAnswer node={node} {...rest} />;
    case "select":
      // The heading of a table of questions, which takes no answer.
      return node.appearances.label ? null : <SelectAnswer node={node} {...rest} />;
    case "rank":
      return <RankAnswer node={node} {...rest} />;
    case "range":
      return <RangeAnswer node={node} {...rest} />;
    case "trigger":
      return <AcknowledgeAnswer node={node} {...rest} />;
    default:
      return node.currentState.instanceValue ? (
        <p dir="auto">{node.currentState.instanceValue}</p>
      ) : null;
  }
}

function Question({ node, tried, changed }: Props<AnyControlNode>): JSX.Element {
  const { label, hint, required } = node.currentState;
  const { violation } = node.validationState;
  const shown = violation && (tried || violation.condition === "constraint");
  const labelId = `label-${node.nodeId}`;
  return (
    <div class="field question" role="group" aria-labelledby={labelId}>
      <p class={node.nodeType === "note" ? "" : required ? "asked required" : "asked"} id={labelId}>
        <FormText text={label ?? hint} />
      </p>
      {label && hint && (
        <p class="detail">
          <FormText text={hint} />
        </p>
      )}
      <Answer node={node} labelId={labelId} changed={changed} />
      {shown && (
        <p class="notice bad unanswered">
          {violation.message ? (
            <FormText text={violation.message} />
          ) : (
            t(`questions.${violation.condition}`)
          )}
        </p>
      )}
    </div>
  );
}

function Repeat({ node, ...rest }: Props<RepeatRangeNode>): JSX.Element {
  const [removing, setRemoving] = useState<string>();
  const { children, label, readonly } = node.currentState;
  const open = node.nodeType === "repeat-range:uncontrolled" && !readonly ? node : undefined;
  const name = label?.asString ?? children[0]?.currentState.label?.asString ?? "";
  const remove = (index: number, id: string): void => {
    setRemoving(id);
    if (removing !== id) return;
    open?.removeInstances(index);
    rest.changed();
  };
  const add = (): void => {
    open?.addInstances();
    rest.changed();
  };
  return (
    <>
      {children.map(
        (instance, i) =>
          instance.currentState.relevant && (
            <section key={instance.nodeId} class="stack repeat">
              <h3>
                <FormText text={instance.currentState.label ?? label} /> {number(i + 1)}
              </h3>
              <Questions node={instance} {...rest} />
              {open && (
                <button type="button" onClick={() => remove(i, instance.nodeId)}>
                  {t(removing === instance.nodeId ? "questions.remove_now" : "questions.remove", {
                    number: i + 1,
                  })}
                </button>
              )}
            </section>
          ),
      )}
      {open && (
        <button type="button" onClick={add}>
          {name ? t("questions.add_named", { name }) : t("questions.add")}
        </button>
      )}
    </>
  );
}

function Part({ node, ...rest }: Props<AnyNode>): JSX.Element | null {
  switch (node.nodeType) {
    case "root":
    case "repeat-instance":
    case "model-value":
      return null;
    case "group":
      return (
        <>
          {node.currentState.label && node.currentState.hasRelevantBodyNodes && (
            <h2>
              <FormText text={node.currentState.label} />
            </h2>
          )}
          <Questions node={node} {...rest} />
        </>
      );
    case "repeat-range:controlled":
    case "repeat-range:uncontrolled":
      return <Repeat node={node} {...rest} />;
    default:
      return <Question node={node} {...rest} />;
  }
}

export function Questions({ node, ...rest }: Props<GeneralParentNode>): JSX.Element {
  return (
    <>
      {childrenOf(node)
        ?.filter((child) => child.currentState.relevant)
        .map((child) => (
          <Part key={child.nodeId} node={child} {...rest} />
        ))}
    </>
  );
}
