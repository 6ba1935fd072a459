/** What is left to visit and, under adaptive cluster sampling, the networks, retests and private notes. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { ListedUnit, UnitNote, VisitList } from "../../../web/generated/results";
import { tripText } from "../approach";
import { Problem } from "../controls";
import { heading, type Point } from "../geography";
import { useView } from "../hooks";
import { metres, moment, t } from "../language";
import { show } from "../navigation";
import { placeName } from "../place_name";
import { storeNote, unstoredNote } from "../typing";

const MOST_SHOWN = 25;

/** Saved at every keystroke, outside the journal. */
export function PrivateNote({ psu }: { psu: string }): JSX.Element {
  const { view } = useView<UnitNote>("note", { psu });
  const [typed, setTyped] = useState<string>();
  const [error, setError] = useState<unknown>();
  const keep = (note: string): void => {
    setTyped(note);
    storeNote(psu, note.trim()).then(() => setError(undefined), setError);
  };
  return (
    <div class="field">
      <label for="note">{t("list.note")}</label>
      <textarea
        id="note"
        rows={1}
        autocomplete="off"
        spellcheck={false}
        maxLength={500}
        value={typed ?? unstoredNote(psu) ?? view?.note ?? ""}
        onInput={({ currentTarget }) => keep(currentTarget.value)}
      />
      <Problem error={error} />
    </div>
  );
}

function UnitCard({
  unit,
  detail,
  label,
  act,
}: {
  unit: ListedUnit;
  detail: string;
  label: string;
  act: () => void;
}): JSX.Element {
  return (
    <li class="card">
      <div>
        <h3>{placeName(unit)}</h3>
        <p class="detail">{[detail, unit.note].filter(Boolean).join(" · ")}</p>
      </div>
      <button type="button" aria-label={`${label} ${placeName(unit)}`} onClick={act}>
        {label}
      </button>
    </li>
  );
}

/** One row that scrolls sideways, so that a long list pushes nothing off the screen. */
export function OtherStops({
  list,
  shown,
  from,
}: {
  list: VisitList;
  shown?: string;
  from?: Point;
}): JSX.Element {
  const others = list.to_visit.filter(({ psu }) => psu !== shown).slice(0, MOST_SHOWN);
  const about = (unit: ListedUnit): string => {
    const way = from && heading(from, unit);
    return [
      unit.road ? tripText(unit.road) : way?.metres && metres(way.distance),
      unit.reason === "initial" && t("list.initial"),
      unit.added_by !== undefined && t("list.added_by", { place: unit.added_by }),
    ]
      .filter(Boolean)
      .join(" · ");
  };
  return (
    <>
      {others.length > 0 && <h2 class="close">{t("list.title", { count: list.open - 1 })}</h2>}
      <ul class="strip">
        {others.map((unit) => (
          <UnitCard
            key={unit.psu}
            unit={unit}
            detail={about(unit)}
            label={t("list.go")}
            act={() => show({ name: "home", chosen: unit.psu })}
          />
        ))}
        {list.open - 1 > others.length && (
          <li class="card">{t("list.more", { count: list.open - 1 - others.length })}</li>
        )}
      </ul>
    </>
  );
}

export function ClusterLists({ list }: { list: VisitList }): JSX.Element {
  return (
    <>
      {list.networks.length > 0 && <h2>{t("list.networks")}</h2>}
      <ul>
        {list.networks.map(({ first, size, state }) => (
          <li key={first}>{t(`network.${state}`, { first: first ?? "", size })}</li>
        ))}
      </ul>
      {list.retests.length > 0 && (
        <h2>{t("list.retests", { count: list.retests.filter(({ is_due }) => is_due).length })}</h2>
      )}
      <ul class="stack">
        {list.retests.slice(0, MOST_SHOWN).map((unit) => (
          <UnitCard
            key={unit.psu}
            unit={unit}
            detail={t(unit.is_due ? "list.due" : "list.due_later", { time: moment(unit.due) })}
            label={t("form.retest")}
            act={() => show({ name: "retest", stop: unit })}
          />
        ))}
      </ul>
    </>
  );
}
