/** Numbers as people type them, in any of the dashboard's languages. */
import { t } from "../../../web/language/text";

/** The number, or else what is wrong with the text. */
export function readNumber(typed: string, kind: string): number | string {
  let text = typed.replace(/\s/g, "");
  if (/^[1-9]\d{0,2}([.,])\d{3}(\1\d{3})+$/.test(text)) text = text.replace(/[.,]/g, "");
  // "18,900" is eighteen thousand in English, and about nineteen in French.
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(text))
    return t("this can be read in two ways; write thousands with no comma or point, as 18900");
  if (kind === "count" && !/^\d{1,15}$/.test(text)) return t("give a whole number, such as 12");
  if (!/^(\d{1,15}|\d{0,15}[.,]\d+)$/.test(text)) return t("give a number, such as 12 or 0.5");
  return Number(text.replace(",", "."));
}
