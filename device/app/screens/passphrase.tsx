/** Choosing a passphrase, unlocking with it, and what to do when it is forgotten. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { LanguageChoice, Notice, Problem, Title } from "../controls";
import { CoreError } from "../core";
import { useAction } from "../hooks";
import { codeToLock, switchStore } from "../invitation";
import { type Key, t } from "../language";
import { IDLE_MINUTES, unlock } from "../lock";
import { saveHandOver } from "../record_storage";

function PassphraseField({ name, label }: { name: string; label: Key }): JSX.Element {
  return (
    <div class="field">
      <label for={name}>{t(label)}</label>
      <input id={name} name={name} type="password" autocomplete="off" autocapitalize="off" />
    </div>
  );
}

/** Empties the form. Keyboards differ in how they write an accent, so that is made the same. */
function takePassphrases(event: JSX.TargetedEvent<HTMLFormElement>): string[] {
  event.preventDefault();
  const typed = [...event.currentTarget.querySelectorAll("input")].map(({ value }) =>
    value.normalize("NFC"),
  );
  event.currentTarget.reset();
  return typed;
}

export function NewPassphrase({
  error,
  onChosen,
}: {
  error: unknown;
  onChosen: (passphrase: string) => void;
}): JSX.Element {
  const [differ, setDiffer] = useState(false);
  const submit = (event: JSX.TargetedEvent<HTMLFormElement>): void => {
    const [first = "", second] = takePassphrases(event);
    setDiffer(first !== second);
    if (first === second) onChosen(first);
  };
  return (
    <form class="stack narrow" onSubmit={submit}>
      <Title>{t("lock.choose")}</Title>
      <p>{t("lock.choose_explained", { minutes: IDLE_MINUTES })}</p>
      <PassphraseField name="passphrase" label="lock.passphrase" />
      <PassphraseField name="again" label="lock.again" />
      <Problem error={differ ? new CoreError(3, "passphrases_differ", "") : error} />
      <button type="submit" class="primary">
        {t("lock.join")}
      </button>
      <button type="button" onClick={() => codeToLock.set(undefined)}>
        {t("form.back")}
      </button>
    </form>
  );
}

function Forgotten(): JSX.Element {
  const { error, run } = useAction();
  const [file, setFile] = useState<string>();
  return (
    <details>
      <summary>{t("lock.forgotten")}</summary>
      <div class="stack">
        <p>{t("lock.forgotten_explained")}</p>
        <button type="button" onClick={() => run(() => saveHandOver().then(setFile))}>
          {t("lock.hand_over")}
        </button>
        {file && (
          <>
            <p role="status">{t("file.saved", { file })}</p>
            <Notice>{t("lock.wait")}</Notice>
            <button type="button" onClick={() => run(() => switchStore("new_store"))}>
              {t("lock.start_again")}
            </button>
          </>
        )}
        <Problem error={error} />
      </div>
    </details>
  );
}

export function LockScreen(): JSX.Element {
  const { busy, error, run } = useAction();
  const submit = (event: JSX.TargetedEvent<HTMLFormElement>): void => {
    const [passphrase = ""] = takePassphrases(event);
    run(() => unlock(passphrase));
  };
  return (
    <div class="stack narrow">
      <Title>{t("lock.title")}</Title>
      <p>{t("lock.explained")}</p>
      <form class="stack" onSubmit={submit}>
        <PassphraseField name="passphrase" label="lock.passphrase" />
        <Problem error={error} />
        <button type="submit" class="primary" disabled={busy}>
          {t(busy ? "lock.unlocking" : "lock.unlock")}
        </button>
      </form>
      <Forgotten />
      <LanguageChoice />
    </div>
  );
}
