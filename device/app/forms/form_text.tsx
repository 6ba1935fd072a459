/** A form's own words, with their emphasis and in their own direction. */
import type { MarkdownNode, TextRange, TextRole } from "@getodk/xforms-engine";
import type { ComponentChildren, JSX } from "preact";

function marked(node: MarkdownNode): ComponentChildren {
  if (node.role === "child") return node.value;
  if (node.role === "line-break") return <br />;
  // A form's HTML is never put into the page.
  if (node.role === "html")
    return new DOMParser().parseFromString(node.unsafeHtml, "text/html").body.textContent;
  const inside = node.children.map(marked);
  if (/^(strong|h\d)$/.test(node.elementName)) return <strong>{inside}</strong>;
  if (node.elementName === "em") return <em>{inside}</em>;
  return <span class={/^(p|div|li)$/.test(node.elementName) ? "line" : undefined}>{inside}</span>;
}

export function FormText({ text }: { text: TextRange<TextRole> | null }): JSX.Element | null {
  if (!text) return null;
  const plain = text.asString;
  // Parsing every label as Markdown would slow the opening of a long form.
  return <bdi>{/[*_#<\n]/.test(plain) ? text.formatted.map(marked) : plain}</bdi>;
}

/** By its first letter. */
export function directionOf(text: string): "ltr" | "rtl" {
  const letter = /\p{L}/u.exec(text)?.[0] ?? "";
  return /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufeff\u{1e900}-\u{1e95f}]/u.test(letter)
    ? "rtl"
    : "ltr";
}
