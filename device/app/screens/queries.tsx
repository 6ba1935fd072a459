/** The coordinator's open queries. Each stays until the coordinator closes it. */
import type { JSX } from "preact";

import type { QueryView } from "../../../web/generated/results";
import { moment, t } from "../language";

function subjectOf(query: QueryView): string {
  const parts = (["psu", "household", "person"] as const).filter((part) => query[part]);
  return parts.map((part) => t(`query.${part}`, { id: query[part] })).join(" · ");
}

export function Queries({ queries }: { queries: QueryView[] }): JSX.Element | null {
  if (queries.length === 0) return null;
  return (
    // A team may fold the list away. A new query opens it again.
    <details key={queries.at(-1)?.query} open>
      <summary>{t("query.title", { count: queries.length })}</summary>
      {queries.map((query) => (
        <div key={query.query} class="notice warning" role="status">
          {query.psu && <strong>{subjectOf(query)}</strong>}
          <p>{query.text}</p>
          <p class="detail">{`${query.author} · ${moment(query.time)}`}</p>
        </div>
      ))}
      <p class="detail">{t("query.how")}</p>
    </details>
  );
}
