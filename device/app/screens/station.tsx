/** A station: one questionnaire, filled for each person or household whose id is scanned. */
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import type { AnswersResult, FormList } from "../../../web/generated/results";
import { Notice, Problem } from "../controls";
import { prepareForm } from "../forms/running_form";
import { useAction, useView } from "../hooks";
import { t } from "../language";
import { show } from "../navigation";
import { Observable } from "../../../web/observable";
import { survey } from "../survey";
import { Scanner } from "./scanner";

const MOST_IDS_SHOWN = 24;

/** What was last saved, for the screen that the questionnaire goes back to. */
export const lastAnswers = new Observable<AnswersResult | undefined>(undefined);

function SavedAnswers({ about }: { about: (last: AnswersResult) => boolean }): JSX.Element | null {
  const last = lastAnswers.use();
  if (!last || !about(last)) return null;
  return (
    <>
      <Notice kind="good">{t("home.saved", { place: last.saved })}</Notice>
      {last.screening === "positive" && (
        <Notice>{t("station.positive", { id: last.saved })}</Notice>
      )}
    </>
  );
}

/** A button for each form: to its station, or with `subject` to that one's own answers. */
export function FormButtons({
  psu,
  subject,
}: {
  psu: string;
  subject?: { id: string; isHousehold: boolean };
}): JSX.Element {
  const known = survey.use();
  const all = known && "status" in known && known.status.joined ? known.status.forms : [];
  const forms = all.filter((one) => !subject || one.of_households === subject.isHousehold);
  return (
    <>
      {subject && <SavedAnswers about={({ saved }) => saved === subject.id} />}
      {forms.map(({ form, title }) => (
        <button
          key={form}
          type="button"
          onClick={() =>
            show(
              subject
                ? { name: "questionnaire", subject: { psu, form, id: subject.id } }
                : { name: "station", psu, form },
            )
          }
        >
          {subject ? `${title} · ${subject.id}` : title}
        </button>
      ))}
    </>
  );
}

/** Shown while the list is read again, so that the next id can be typed at once after a save. */
let lastList: FormList | undefined;

export function StationScreen({ psu, form }: { psu: string; form: string }): JSX.Element {
  const { view, error } = useView<FormList>("forms", { psu });
  const [typed, setTyped] = useState("");
  const [scanning, setScanning] = useState(false);
  const [unready, setUnready] = useState<unknown>();
  const [ready, setReady] = useState(false);
  const scan = useAction();
  const box = useRef<HTMLInputElement>(null);
  useEffect(() => void (lastList = view ?? lastList), [view]);
  const list = view ?? (lastList?.psu === psu && !error ? lastList : undefined);
  const progress = list?.forms.find((one) => one.form === form);
  useEffect(() => {
    if (!progress) return;
    box.current?.focus();
    prepareForm(psu, form).then(() => setReady(true), setUnready);
  }, [progress?.version]);
  if (!progress) return <Problem error={error} />;

  const open = (id: string): void => {
    if (id.trim()) show({ name: "questionnaire", subject: { psu, form, id: id.trim() } });
  };
  const lists = (["doubtful", "drafts", "waiting"] as const).map((name) => ({
    name,
    ids: progress[name].filter((id) => id.toLowerCase().includes(typed.trim().toLowerCase())),
  }));
  return (
    <div class="stack narrow">
      <p class="eyebrow">{t("person.title", { psu })}</p>
      <h1>{progress.title}</h1>
      <SavedAnswers about={(last) => last.form === form && last.psu === psu} />
      <p>{t("station.progress", { filled: progress.filled, waiting: progress.waiting.length })}</p>
      <form
        class="stack"
        onSubmit={(event) => {
          event.preventDefault();
          open(typed);
        }}
      >
        <div class="field">
          <label for="subject">
            {t(progress.of_households ? "station.household" : "person.id")}
          </label>
          <div class="beside">
            <input
              id="subject"
              ref={box}
              autocomplete="off"
              autocapitalize="off"
              spellcheck={false}
              maxLength={40}
              value={typed}
              onInput={({ currentTarget }) => setTyped(currentTarget.value)}
            />
            <button type="button" aria-pressed={scanning} onClick={() => setScanning(!scanning)}>
              {t("person.scan")}
            </button>
          </div>
        </div>
        {scanning && (
          <Scanner
            onResult={(code) => {
              setScanning(false);
              scan.run(() => code.then(open));
            }}
          />
        )}
        <Problem error={scan.error ?? unready} />
        <button class="primary" aria-busy={!ready}>
          {t("station.open")}
        </button>
      </form>
      {lists.map(
        ({ name, ids }) =>
          ids.length > 0 && (
            <section key={name} class="stack">
              <h2>{t(`station.${name}`)}</h2>
              <div class="choices">
                {ids.slice(0, MOST_IDS_SHOWN).map((id) => (
                  <button key={id} type="button" onClick={() => open(id)}>
                    {id}
                  </button>
                ))}
              </div>
              {ids.length > MOST_IDS_SHOWN && (
                <p>{t("list.more", { count: ids.length - MOST_IDS_SHOWN })}</p>
              )}
            </section>
          ),
      )}
      <button type="button" onClick={() => history.back()}>
        {t("form.back")}
      </button>
    </div>
  );
}
