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
import { call } from "../core";
import { useAction, useView } from "../hooks";
import { moment, t } from "../language";
import { saved } from "../link";
import { show } from "../navigation";
import { placeName } from "../place_name";
import { Conflicts } from "./conflicts";
import { FormButtons } from "./station";

const MOST_SHOWN = 40;

function personText(person: PersonView): string {
  const age = person.age === null ? [] : [t("person.years", { age: person.age })];
  let state = t(`took_part.${person.took_part}`);
  if (person.took_part === "yes") state = `${t("person.test")}: ${t(`result.${person.test}`)}`;
  if (!person.invited) state = t(person.eligible ? "people.not_sampled" : "took_part.ineligible");
  return [t(`sex.${person.sex}`), ...age, state].join(" · ");
}

export function Helpers({ people }: { people: PeopleList }): JSX.Element {
  return (
    <>
      {people.helpers.map(({ device, records, last_record }) =>
        last_record === null ? (
          <Notice key={device}>{t("people.not_heard", { device })}</Notice>
        ) : (
          <p key={device}>{t("people.heard", { device, records, time: moment(last_record) })}</p>
        ),
      )}
    </>
  );
}

function DrawSample({ people }: { people: PeopleList }): JSX.Element {
  const [asked, setAsked] = useState(false);
  const { error, run } = useAction();
  const draw = (): void => run(() => call("sample", { psu: people.psu }).then(saved));
  return (
    <>
      <button type="button" onClick={() => setAsked(!asked)}>
        {t("people.draw", { take: people.take })}
      </button>
      {asked && (
        <Notice>
          <p>{t("people.draw_final", { eligible: people.eligible })}</p>
          <button type="button" onClick={draw}>
            {t("people.draw_now")}
          </button>
        </Notice>
      )}
      <Problem error={error} />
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
  const urgency = (person: PersonView): number =>
    !person.invited ? 2 : Number(person.took_part !== "not_yet");
  const found = view.people
    .filter(({ id, specimen, more_specimens }) =>
      [id, specimen, ...more_specimens].some((label) => label.toLowerCase().includes(text)),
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
      {status.forms.length > 0 && <FormButtons psu={psu} />}
      <Conflicts people={view} />
      {lead && <Helpers people={view} />}
      {lead && stop && listing && view.eligible > 0 && <DrawSample people={view} />}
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
          <li key={person.id} class="card">
            <div>
              <h2>{person.id}</h2>
              <p>{personText(person)}</p>
            </div>
            <button
              type="button"
              aria-label={`${t("people.edit")} ${person.id}`}
              onClick={() => show({ name: "person", psu, listing, person })}
            >
              {t("people.edit")}
            </button>
          </li>
        ))}
      </ul>
      {found.length > MOST_SHOWN && <p>{t("list.more", { count: found.length - MOST_SHOWN })}</p>}
    </div>
  );
}
