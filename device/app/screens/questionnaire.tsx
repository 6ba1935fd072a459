/** One questionnaire, for one person or household. Every change is kept in the store as a draft. */
import type { FormLanguage, RootNode } from "@getodk/xforms-engine";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";

import type { AnswersResult, OpenedForm } from "../../../web/generated/results";
import { Notice, Problem, Title } from "../controls";
import { call } from "../core";
import { directionOf } from "../forms/form_text";
import { Questions } from "../forms/questions";
import { type FormKey, type RunningForm, startForm } from "../forms/running_form";
import { type AnyNode, childrenOf, valuesOf } from "../forms/values";
import { useAction } from "../hooks";
import { language, t } from "../language";
import { saved } from "../link";
import { forgetAnswers, storeAnswers } from "../typing";
import { SaveBar } from "./entry";
import { lastAnswers } from "./station";

/** The screen that follows a save is drawn before the tablet's status is read again. */
const REFRESH_AFTER_MS = 300;

/** The one that was last chosen, or else the app's own. */
function chooseFormLanguage(root: RootNode): void {
  const all = root.languages as readonly FormLanguage[];
  const wanted =
    all.find((one) => one.language === localStorage.getItem("form_language")) ??
    all.find((one) => one.locale?.language === language.value || one.language === t("language"));
  if (wanted && all.length > 1 && wanted.language !== root.currentState.activeLanguage.language)
    root.setLanguage(wanted);
}

function firstLabel(node: AnyNode): string {
  let text = node.currentState.label?.asString ?? "";
  for (const child of childrenOf(node) ?? []) text ||= firstLabel(child);
  return text;
}

function FormLanguages({ root, redraw }: { root: RootNode; redraw: () => void }): JSX.Element {
  const choose = (one: FormLanguage): void => {
    root.setLanguage(one);
    localStorage.setItem("form_language", one.language);
    redraw();
  };
  return (
    <div class="choices" role="group" aria-label={t("more.language")}>
      {(root.languages as readonly FormLanguage[]).map((one) => (
        <button
          key={one.language}
          type="button"
          aria-pressed={one.language === root.currentState.activeLanguage.language}
          onClick={() => choose(one)}
        >
          {one.language.replace(/\s*\([\w-]+\)$/, "")}
        </button>
      ))}
    </div>
  );
}

function Standing({ opened, other }: { opened: OpenedForm; other: () => void }): JSX.Element {
  return (
    <>
      {!opened.known && <Notice>{t("questions.unknown_id")}</Notice>}
      {opened.uninvited && <Notice>{t("questions.uninvited")}</Notice>}
      {opened.drafted && <Notice>{t("questions.drafted")}</Notice>}
      {opened.records === 1 && !opened.drafted && <Notice>{t("questions.filled_before")}</Notice>}
      {opened.records > 1 && !opened.drafted && (
        <Notice>
          <p>{t("questions.disagree")}</p>
          <button type="button" onClick={other}>
            {t("questions.other_answers")}
          </button>
        </Notice>
      )}
    </>
  );
}

function Filling({
  subject,
  running: { opened, root, notesEnd },
  other,
}: {
  subject: FormKey;
  running: RunningForm;
  other: () => void;
}): JSX.Element {
  const [changes, setChanges] = useState(0);
  const [tries, setTries] = useState(0);
  const [newId, setNewId] = useState(subject.id);
  const { busy, error, run } = useAction();
  const page = useRef<HTMLDivElement>(null);
  const left = useRef(false);
  const redraw = (): void => setChanges((count) => count + 1);
  const answers = (): object => ({
    ...subject,
    form_hash: opened.form_hash,
    values: valuesOf(root, opened.questions),
  });
  const changed = (): void => {
    redraw();
    // A position may arrive after the form was saved.
    if (!left.current) void storeAnswers(subject, { ...answers(), draft: true });
  };
  const firstFault = (): Element | null | undefined => page.current?.querySelector(".unanswered");
  useLayoutEffect(() => {
    const question = tries > 0 && firstFault()?.closest(".question");
    if (!question) return;
    question.scrollIntoView({ block: "center" });
    question.querySelector<HTMLElement>("input, textarea, button")?.focus({ preventScroll: true });
  }, [tries]);
  useEffect(() => () => void (left.current = true), []);

  const leave = async (args: object): Promise<AnswersResult> => {
    const result = await call<AnswersResult>("answers", args);
    left.current = true;
    forgetAnswers(subject);
    history.back();
    setTimeout(() => void saved(), REFRESH_AFTER_MS);
    return result;
  };
  // Saving redraws this screen, and need not redraw hundreds of questions.
  const questions = useMemo(
    () => <Questions node={root} tried={tries > 0} changed={changed} />,
    [changes, tries],
  );
  const faults = root.validationState.violations.length;
  const save = async (): Promise<void> => {
    if (faults > 0 || firstFault()) return setTries(tries + 1);
    if (notesEnd) await root.prepareInstancePayload();
    lastAnswers.set(await leave({ ...answers(), new_id: newId.trim() }));
  };
  return (
    <div class="stack narrow" ref={page}>
      <p class="eyebrow">{opened.title}</p>
      <Title>{subject.id}</Title>
      <Standing opened={opened} other={other} />
      {root.languages.length > 1 && <FormLanguages root={root} redraw={redraw} />}
      <div
        class="stack questions"
        dir={directionOf(firstLabel(root))}
        lang={root.currentState.activeLanguage.locale?.baseName}
      >
        {questions}
      </div>
      <SaveBar above={<Problem error={error} />} last={opened}>
        <button type="button" class="primary" disabled={busy} onClick={() => run(save)}>
          {tries > 0 && faults > 0
            ? t("questions.to_correct", { count: faults })
            : t("questions.save")}
        </button>
      </SaveBar>
      <button type="button" onClick={() => history.back()}>
        {t("questions.later")}
      </button>
      <details>
        <summary>{t("person.mistake")}</summary>
        <div class="stack">
          <div class="field">
            <label for="new_id">{t("questions.right_id")}</label>
            <input
              id="new_id"
              autocomplete="off"
              value={newId}
              onInput={({ currentTarget }) => setNewId(currentTarget.value)}
            />
          </div>
          <button
            type="button"
            onClick={() => run(() => leave({ ...subject, discard_draft: true }))}
          >
            {t("questions.discard")}
          </button>
          {opened.records > 0 && (
            <button type="button" onClick={() => run(() => leave({ ...subject, remove: true }))}>
              {t("questions.withdraw")}
            </button>
          )}
        </div>
      </details>
    </div>
  );
}

export function QuestionnaireScreen({
  subject,
  device,
}: {
  subject: FormKey;
  device: string;
}): JSX.Element {
  const [record, setRecord] = useState(0);
  const [state, setState] = useState<{ running?: RunningForm; error?: unknown }>({});
  useLayoutEffect(() => {
    setState({});
    lastAnswers.set(undefined);
    startForm(subject, record, device).then(
      (running) => {
        chooseFormLanguage(running.root);
        setState({ running });
      },
      (error: unknown) => setState({ error }),
    );
  }, [record]);
  if (state.running)
    return (
      <Filling subject={subject} running={state.running} other={() => setRecord(record + 1)} />
    );
  return (
    <div class="stack narrow">
      <Title>{subject.id}</Title>
      {state.error === undefined && <p role="status">{t("starting")}</p>}
      <Problem error={state.error} />
    </div>
  );
}
