import type { JSX } from "preact";

import type { HouseholdTally } from "../../web/generated/results";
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
      label="Households"
      heads={[
        "Where",
        ">Listed",
        ">In the sample",
        ">Done",
        ">Left",
        ">Second visit",
        ">Refused",
        ">Vacant",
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
