import type { JSX } from "preact";

import type { HouseholdTally } from "../../web/generated/results";
import { t } from "../../web/language/text";
import { Table } from "./parts";
import { whole } from "./words";

/** One row for each name that has households. */
export function HouseholdTable({
  rows,
}: {
  rows: [string, HouseholdTally | undefined][];
}): JSX.Element {
  return (
    <Table
      label={t("Households")}
      heads={[
        t("Where"),
        `>${t("Listed##households")}`,
        `>${t("In the sample")}`,
        `>${t("Done##households")}`,
        `>${t("Left##households")}`,
        `>${t("Second visit")}`,
        `>${t("Refused##households")}`,
        `>${t("Vacant")}`,
      ]}
      rows={rows.flatMap(([name, one]) =>
        one
          ? [
              [
                name,
                ...[
                  one.listed,
                  one.drawn,
                  one.done,
                  one.left,
                  one.revisit,
                  one.refused,
                  one.vacant,
                ].map((count) => whole(count)),
              ],
            ]
          : [],
      )}
    />
  );
}
