/** Between the engine's instance and the core's answers, each of which is NAME[2]=VALUE. */
import type { AnyLeafNode, AnyParentNode } from "@getodk/xforms-engine";

import type { QuestionPlace } from "../../../web/generated/results";

/** The engine's own type for this needs a package that it does not publish. */
export type AnyNode = AnyLeafNode | AnyParentNode;

/** Null for a question. */
export function childrenOf(node: AnyNode): readonly AnyNode[] | null {
  return node.currentState.children as readonly AnyNode[] | null;
}

/** The questions that apply now, each under the core's name for it. */
export function answerNodes(root: AnyNode, questions: QuestionPlace[]): Map<string, AnyLeafNode> {
  const names = new Map(questions.map(({ path, name }) => [path, name]));
  const found = new Map<string, AnyLeafNode>();
  const visit = (node: AnyNode, positions: string): void => {
    if (!node.currentState.relevant) return;
    const children = childrenOf(node);
    if (children) {
      const repeats = node.nodeType.startsWith("repeat-range");
      children.forEach((child, i) => visit(child, repeats ? `${positions}[${i + 1}]` : positions));
      return;
    }
    const leaf = node as AnyLeafNode;
    const name = names.get(leaf.definition.nodeset.replace(/\/[^/]*:/g, "/"));
    const isBlankNote = leaf.nodeType === "note" && leaf.currentState.instanceValue === "";
    if (name !== undefined && !isBlankNote) found.set(name + positions, leaf);
  };
  visit(root, "");
  return found;
}

export function valuesOf(root: AnyNode, questions: QuestionPlace[]): string[] {
  return [...answerNodes(root, questions)].map(
    ([name, node]) => `${name}=${node.currentState.instanceValue}`,
  );
}

export function splitValue(text: string): [name: string, value: string] {
  const equals = text.indexOf("=");
  return [text.slice(0, equals), text.slice(equals + 1)];
}

/** The XML that the engine restores those answers from. It has only the nodes that they name. */
export function instanceXml(xform: string, questions: QuestionPlace[], values: string[]): string {
  const form = new DOMParser().parseFromString(xform, "text/xml");
  const template = form.querySelector("model > instance > *") as Element;
  const root = template.cloneNode() as Element;
  const places = new Map(questions.map((question) => [question.name, question]));
  const named = (parent: Element, name: string): Element[] =>
    [...parent.children].filter(({ localName }) => localName === name);
  for (const [key, value] of values.map(splitValue)) {
    const [name = "", ...positions] = key.split("[");
    const question = places.get(name);
    if (!question) continue;
    let [node, model, path] = [root, template, `/${root.localName}`];
    for (const step of question.path.split("/").slice(2)) {
      path += `/${step}`;
      model = named(model, step)[0] as Element;
      const position = parseInt(positions[question.repeats.indexOf(path)] ?? "1");
      const siblings = named(node, step);
      while (siblings.length < position)
        siblings.push(node.appendChild(form.createElementNS(model.namespaceURI, model.tagName)));
      node = siblings[position - 1] as Element;
    }
    node.textContent = value;
  }
  return new XMLSerializer().serializeToString(root);
}
