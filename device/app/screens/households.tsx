/** A PSU's households: the segments, the list, the draw, and what is done and left. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type {
  HouseholdList,
  HouseholdView,
  JoinedStatus,
  StopView,
} from "../../../web/generated/results";
import { Problem, Title } from "../controls";
import { gpsPosition } from "../geography";
import { useView } from "../hooks";
import { type Key, t } from "../language";
import { show } from "../navigation";
import { placeName } from "../place_name";
import { DrawButton } from "./draw_button";
import { HouseholdCard } from "./household_card";
import { HouseholdConflict } from "./household_conflict";
import { Helpers } from "./people";
import { FormButtons } from "./station";

const MOST_SHOWN = 40;
const GROUPS: [Key, HouseholdView["state"][]][] = [
  ["households.revisit", ["revisit"]],
  ["households.left", ["to_draw", "in_progress", "to_visit"]],
  ["households.listed", ["listed"]],
  ["households.done", ["done", "refused", "vacant"]],
  ["households.not_drawn", ["not_drawn"]],
];

function Group({
  psu,
  title,
  households,
}: {
  psu: string;
  title: Key;
  households: HouseholdView[];
}): JSX.Element | null {
  if (households.length === 0) return null;
  // Possible doubles come first, for the lead to look at before the draw.
  const shown = [...households]
    .sort((a, b) => Number(!a.near) - Number(!b.near))
    .slice(0, MOST_SHOWN);
  return (
    <>
      <h2>{t(title, { count: households.length })}</h2>
      <ul class="stack" aria-label={t(title, { count: households.length })}>
        {shown.map((household) => (
          <HouseholdCard key={household.id} psu={psu} household={household} />
        ))}
      </ul>
      {households.length > MOST_SHOWN && (
        <p>{t("list.more", { count: households.length - MOST_SHOWN })}</p>
      )}
    </>
  );
}

function HouseholdGroups({ list }: { list: HouseholdList }): JSX.Element {
  const [wanted, setWanted] = useState("");
  gpsPosition.use();
  const text = wanted.trim().toLowerCase();
  const found = list.households.filter(({ id, landmark }) =>
    `${id} ${landmark}`.toLowerCase().includes(text),
  );
  return (
    <>
      {list.listed > 10 && (
        <label class="field">
          <strong>{t("households.find")}</strong>
          <input
            value={wanted}
            autocomplete="off"
            onInput={({ currentTarget }) => setWanted(currentTarget.value)}
          />
        </label>
      )}
      {GROUPS.map(([title, states]) => (
        <Group
          key={title}
          psu={list.psu}
          title={title}
          households={found.filter(({ state }) => states.includes(state))}
        />
      ))}
    </>
  );
}

/** What only the lead does, in the order in which it comes. */
function LeadSteps({ list, stop }: { list: HouseholdList; stop: StopView }): JSX.Element {
  const { psu } = list;
  const undrawn = list.segments.filter(({ to_draw }) => to_draw);
  return (
    <>
      {list.may_cut && (
        <button type="button" onClick={() => show({ name: "segments", psu })}>
          {t("segments.cut")}
        </button>
      )}
      <Helpers people={list} />
      {list.listed > 0 &&
        undrawn.map(({ segment, take, listed }) => (
          <DrawButton
            key={segment}
            label={
              segment > 0
                ? t("households.draw_in", { take, segment })
                : t("households.draw", { take })
            }
            warning={t("households.draw_final", { listed })}
            args={{ psu, segment }}
          />
        ))}
      {list.listed > 0 && undrawn.length === 0 && (
        <button type="button" onClick={() => show({ name: "sum", stop })}>
          {t("people.close")}
        </button>
      )}
    </>
  );
}

/** `stop` is this PSU's, if it has not ended. */
export function HouseholdsScreen({
  psu,
  status,
  stop,
}: {
  psu: string;
  status: JoinedStatus;
  stop?: StopView;
}): JSX.Element {
  const { view, error } = useView<HouseholdList>("households", { psu });
  if (!view)
    return (
      <div class="stack narrow">
        <Title>{psu}</Title>
        <Problem error={error} />
      </div>
    );
  const { listed, drawn, done, left, revisit, refused, vacant } = view;
  const listing = view.segments.some(({ take, to_draw }) => to_draw || take === 0);
  // While there are visits to make, they come before finishing the area.
  const visiting = left + revisit > 0 && !view.segments.some(({ to_draw }) => to_draw);
  const steps = status.role === "lead" && stop && !view.closed && (
    <LeadSteps list={view} stop={stop} />
  );
  const add = (
    <button
      type="button"
      class={listing ? "primary" : ""}
      onClick={() => show({ name: "listing", psu })}
    >
      {t("households.add")}
    </button>
  );
  return (
    <div class="stack narrow">
      <p class="eyebrow">{t("households.title")}</p>
      <Title>{placeName(view)}</Title>
      {view.segment_sizes.length > 0 && (
        <p>
          <strong>
            {t("segments.drawn", {
              segments: view.segments.map(({ segment }) => segment).join(", "),
              all: view.segment_sizes.length,
            })}
          </strong>
        </p>
      )}
      {drawn > 0 && (
        <p>
          {t("households.sum", { listed, drawn, done: done + refused + vacant, left, revisit })}
        </p>
      )}
      {listing && add}
      {view.households.map(
        (one) =>
          one.versions.length > 0 && <HouseholdConflict key={one.id} psu={psu} household={one} />,
      )}
      {!visiting && steps}
      <button type="button" onClick={() => show({ name: "people", psu })}>
        {t("households.people")}
      </button>
      <FormButtons psu={psu} />
      <HouseholdGroups list={view} />
      {visiting && steps}
      {!listing && add}
    </div>
  );
}
