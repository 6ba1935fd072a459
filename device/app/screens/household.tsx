/** One household: the way there, its members, the draw of one, and how a visit ended. */
import type { JSX } from "preact";

import type { HouseholdList, HouseholdView } from "../../../web/generated/results";
import { Problem, Title } from "../controls";
import { call } from "../core";
import { gpsPosition } from "../geography";
import { useAction, useView } from "../hooks";
import { t } from "../language";
import { saved } from "../link";
import { show } from "../navigation";
import { mapLink } from "../platform";
import { DrawButton } from "./draw_button";
import { progressText, whereText } from "./household_card";
import { PersonCard } from "./people";
import { FormButtons } from "./station";

const OUTCOMES = ["nobody_home", "refused", "vacant", "answered"] as const;

interface Props {
  list: HouseholdList;
  household: HouseholdView;
}

function Members({ list, household }: Props): JSX.Element {
  const { psu, one_person, people = [] } = list;
  const { id, state, eligible, invited, probability } = household;
  const listing = state === "listed" || (probability !== null && one_person && invited === 0);
  return (
    <>
      <button
        type="button"
        class={probability !== null && !(one_person && invited > 0) ? "primary" : ""}
        onClick={() =>
          show({ name: "person", psu, household: id, listing: one_person || probability === null })
        }
      >
        {t("household.add_member")}
      </button>
      {state === "to_draw" && (
        <DrawButton
          label={t("household.draw")}
          warning={t("people.draw_final", { eligible })}
          args={{ psu, household: id }}
        />
      )}
      <ul class="stack">
        {[...people]
          .sort((a, b) => Number(b.invited) - Number(a.invited))
          .map((person) => (
            <PersonCard
              key={person.id}
              person={person}
              listing={listing}
              drawn={one_person && person.invited}
            />
          ))}
      </ul>
      {people.map(
        (person) =>
          person.invited && (
            <FormButtons
              key={person.id}
              psu={psu}
              subject={{ id: person.id, isHousehold: false }}
            />
          ),
      )}
    </>
  );
}

function Outcomes({ list: { psu }, household: { id, outcome, members } }: Props): JSX.Element {
  const { busy, error, run } = useAction();
  const record = (chosen: string): void =>
    run(() => call("household", { psu, id, edit: true, outcome: chosen }).then(saved));
  return (
    <div class="field" role="group" aria-labelledby="outcome">
      <strong id="outcome">{t("household.outcome")}</strong>
      <div class="choices">
        {OUTCOMES.map((each) => (
          <button
            key={each}
            type="button"
            disabled={busy}
            aria-pressed={outcome === each}
            onClick={() => record(each)}
          >
            {t(
              each === "answered" && members === 0 ? "outcome.nobody_eligible" : `outcome.${each}`,
            )}
          </button>
        ))}
      </div>
      <Problem error={error} />
    </div>
  );
}

function Mistakes({ list: { psu }, household }: Props): JSX.Element {
  const { error, run } = useAction();
  const remove = async (): Promise<void> => {
    await call("household", { psu, id: household.id, remove: true });
    history.back();
    await saved();
  };
  return (
    <details>
      <summary>{t("person.mistake")}</summary>
      <div class="stack">
        <button type="button" onClick={() => show({ name: "listing", psu, household })}>
          {t("household.edit")}
        </button>
        <button type="button" onClick={() => run(remove)}>
          {t("person.remove", { id: household.id })}
        </button>
        <Problem error={error} />
      </div>
    </details>
  );
}

export function HouseholdScreen({ psu, id }: { psu: string; id: string }): JSX.Element {
  const { view: list, error } = useView<HouseholdList>("households", { psu, id });
  gpsPosition.use();
  const household = list?.households[0];
  return (
    <div class="stack narrow">
      <p class="eyebrow">{t("person.title", { psu })}</p>
      <Title>{t("household.title", { id })}</Title>
      <Problem error={error} />
      {list && household && (
        <>
          <p role="status">
            <strong>{progressText(household)}</strong>
          </p>
          <p>{whereText(household)}</p>
          {(household.state !== "not_drawn" || household.members > 0) && (
            <Members list={list} household={household} />
          )}
          {household.state !== "not_drawn" && (
            <FormButtons psu={psu} subject={{ id, isHousehold: true }} />
          )}
          {household.state !== "not_drawn" && <Outcomes list={list} household={household} />}
          {household.lat !== undefined && (
            <a class="button" {...mapLink(household)}>
              {t("home.navigate")}
            </a>
          )}
          <Mistakes list={list} household={household} />
        </>
      )}
      <button type="button" onClick={() => history.back()}>
        {t("form.back")}
      </button>
    </div>
  );
}
