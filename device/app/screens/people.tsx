/** A PSU's people: the list, the helpers heard from, the sample, and closing by adding them up. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type {
  JoinedStatus,
  PeopleList,
  PersonView,
  StopView,
} from "../../../web/generated/results";
import { Notice, Problem, Title } from "../controls";
import { useView } from "../hooks";
import { moment, t } from "../language";
import { show } from "../navigation";
import { placeName } from "../place_name";
import { Conflicts } from "./conflicts";
import { DrawButton } from "./draw_button";
import { FormButtons } from "./station";

const MOST_SHOWN = 40;

function personText(person: PersonView, listing: boolean): string {
  const age = person.age === null ? [] : [t("person.years", { age: person.age })];
  let state = t(`took_part.${person.took_part}`);
  if (person.took_part === "yes") state = `${t("person.test")}: ${t(`result.${person.test}`)}`;
  if (!person.invited && !listing) state = t("people.not_sampled");
  if (!person.eligible) state = t("took_part.ineligible");
  return [t(`sex.${person.sex}`), ...age, state].join(" · ");
}

export function PersonCard({
  person,
  listing,
  drawn = false,
}: {
  person: PersonView;
  listing: boolean;
  /** They are the one of their household to examine. */
  drawn?: boolean;
}): JSX.Element {
  return (
    <li class="card">
      <div>
        <h2>
          {person.id} {drawn && <span class="tag">{t("people.drawn")}</span>}
        </h2>
        <p>{personText(person, listing)}</p>
      </div>
      <button
        type="button"
        aria-label={`${t("people.edit")} ${person.id}`}
        onClick={() => show({ name: "person", psu: person.psu, listing, person })}
      >
        {t("people.edit")}
      </button>
    </li>
  );
}

export function Helpers({ people }: { people: Pick<PeopleList, "helpers"> }): JSX.Element {
  return (
    <>
      {people.helpers.map(({ device, letter, records, last_record }) =>
        last_record === null ? (
          <Notice key={device}>{t("people.not_heard", { device: letter })}</Notice>
        ) : (
          <p key={device}>
            {t("people.heard", {
              device: letter,
              records,
              time: moment(last_record),
            })}
          </p>
        ),
      )}
    </>
  );
}

/** `stop` is this PSU's, if the lead may close it now. */
export function PeopleScreen({
  psu,
  status,
  stop,
}: {
  psu: string;
  status: JoinedStatus;
  stop?: StopView;
}): JSX.Element {
  const { view, error } = useView<PeopleList>("people", { psu });
  const [wanted, setWanted] = useState("");
  if (!view)
    return (
      <div class="stack narrow">
        <Title>{psu}</Title>
        <Problem error={error} />
      </div>
    );
  const lead = status.role === "lead" && !view.closed;
  const text = wanted.trim().toLowerCase();
  // Those not seen yet, then those who need a second visit, then the rest of the sample.
  const urgency = ({ invited, took_part }: PersonView): number =>
    !invited ? 3 : took_part === "not_yet" ? 0 : took_part === "absent" ? 1 : 2;
  const found = view.people
    .filter(({ id, specimen, household, more_specimens }) =>
      [id, specimen, household, ...more_specimens].some((label) =>
        label.toLowerCase().includes(text),
      ),
    )
    .sort((a, b) => urgency(a) - urgency(b));
  const listing = view.take > 0 && !view.drawn;
  return (
    <div class="stack narrow">
      <p class="eyebrow">{t("people.title")}</p>
      <Title>{placeName(view)}</Title>
      <p>
        {t("people.sum", {
          listed: view.enumerated,
          examined: view.examined,
          positive: view.positive,
          pending: view.pending,
        })}
      </p>
      <button type="button" class="primary" onClick={() => show({ name: "person", psu, listing })}>
        {t("people.add")}
      </button>
      <FormButtons psu={psu} />
      <Conflicts people={view} />
      {lead && <Helpers people={view} />}
      {lead && stop && listing && view.eligible > 0 && (
        <DrawButton
          label={t("people.draw", { take: view.take })}
          warning={t("people.draw_final", { eligible: view.eligible })}
          args={{ psu }}
        />
      )}
      {lead && stop && view.enumerated > 0 && (
        <button type="button" onClick={() => show({ name: "sum", stop })}>
          {t("people.close")}
        </button>
      )}
      {view.enumerated > 5 && (
        <div class="field">
          <label for="find">{t("people.find")}</label>
          <input
            id="find"
            value={wanted}
            autocomplete="off"
            onInput={({ currentTarget }) => setWanted(currentTarget.value)}
          />
        </div>
      )}
      <ul class="stack">
        {found.slice(0, MOST_SHOWN).map((person) => (
          <PersonCard key={person.id} person={person} listing={listing} />
        ))}
      </ul>
      {found.length > MOST_SHOWN && <p>{t("list.more", { count: found.length - MOST_SHOWN })}</p>}
    </div>
  );
}
