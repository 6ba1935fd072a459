/** The options that no step asks for, as the server's table gives them. Each design has its own. */
import type { JSX } from "preact";
import { useContext } from "preact/hooks";

import { t } from "../../../web/language/text";
import { stepOf } from "../guide/fields";
import { FieldsContext, Folded, Inputs } from "../guide/inputs";

export function DesignFields(): JSX.Element {
  const fields = [...useContext(FieldsContext).fields.values()];
  // Its step offers only a few values of the clustering.
  const keysOf = (wanted: string): string[] =>
    fields
      .filter((field) => stepOf(field) === "advanced" || field.key === "clustering")
      .filter(({ section }) => section === wanted)
      .map(({ key }) => key);
  return (
    <>
      <p>
        {t(
          "Most surveys need nothing here. Adopting a recommendation fills in the design and its size, and you can then change them. You can also choose a design yourself.",
        )}
      </p>
      <Inputs names={["design", ...keysOf("design")]} />
      <Folded summary={t("Freeze how the headline will be made")} names={keysOf("analysis")} />
    </>
  );
}
