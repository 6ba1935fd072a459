/** The Records page: which list, or which record, its address asks for. */
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import type { Overview } from "../../../web/generated/results";
import { t } from "../../../web/language/text";
import { useLive } from "../live";
import { HouseholdPage } from "./household_record";
import { PersonPage } from "./person_record";
import { PsuPage } from "./psu_record";
import { QueriesPage } from "./queries";
import { HouseholdList, PeopleList, PsuList, SpecimenList } from "./record_lists";
import { type Params, recordAddress } from "./record_parts";

const LIST_OF: Record<string, string> = { psu: "psus", person: "people", household: "households" };

function useAddress(): { view: string; params: Params; setParams: (params: Params) => void } {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = (): void => setHash(location.hash);
    addEventListener("hashchange", follow);
    follow();
    return () => removeEventListener("hashchange", follow);
  }, []);
  const [, view = "psus", query = ""] = /^#records\/(\w+)\??(.*)/.exec(hash) ?? [];
  const setParams = (params: Params): void => {
    history.replaceState(null, "", recordAddress(view, params));
    setHash(location.hash);
  };
  return { view, params: Object.fromEntries(new URLSearchParams(query)), setParams };
}

export function RecordsPage({ overview }: { overview: Overview }): JSX.Element {
  const { view, params, setParams } = useAddress();
  const coordinator = useLive().pulse?.role === "coordinator";
  const teams = overview.status.teams.map(({ team }) => team);
  const list = { teams, params, setParams };
  const { psu = "", id = "" } = params;
  const key = JSON.stringify([psu, id]);
  if (!coordinator) return view === "psu" ? <PsuPage key={key} psu={psu} /> : <PsuList {...list} />;
  const tabs = {
    psus: t("PSUs"),
    ...(overview.estimate.households && { households: t("Households") }),
    people: t("People"),
    specimens: t("Specimens still out"),
    queries: t("Queries"),
  };
  const views: Record<string, JSX.Element> = {
    households: <HouseholdList {...list} />,
    people: <PeopleList {...list} />,
    specimens: <SpecimenList {...list} />,
    queries: <QueriesPage teams={teams} />,
    psu: <PsuPage key={key} psu={psu} />,
    household: <HouseholdPage key={key} psu={psu} id={id} />,
    person: <PersonPage key={key} psu={psu} id={id} />,
  };
  return (
    <>
      <div class="tabs" role="group" aria-label={t("Kinds of record")}>
        {Object.entries(tabs).map(([name, title]) => (
          <a
            key={name}
            href={recordAddress(name)}
            aria-current={name === (LIST_OF[view] ?? view) ? "true" : undefined}
          >
            {title}
          </a>
        ))}
      </div>
      {Object.hasOwn(views, view) ? views[view] : <PsuList {...list} />}
    </>
  );
}
