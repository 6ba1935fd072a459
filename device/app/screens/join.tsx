import type { JSX } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";

import type { JoinedStatus } from "../../../web/generated/results";
import { LanguageChoice, Notice, Problem, Title } from "../controls";
import { workerState } from "../core";
import { useAction } from "../hooks";
import { codeToLock, dropOfferedCode, join, offeredCode, switchStore } from "../invitation";
import { t } from "../language";
import { link } from "../link";
import { teamName } from "../names";
import { show } from "../navigation";
import { appFiles, update } from "../offline";
import { installedAppStartsEmpty, isInstalled } from "../platform";
import { InstallFirst } from "./install_first";
import { UpdateReady } from "./interruptions";
import { NewPassphrase } from "./passphrase";
import { Scanner } from "./scanner";

/** `joining` is true once the server has taken the code, and only the download is left. */
export function JoinScreen({ joining }: { joining: boolean }): JSX.Element {
  const [code, setCode] = useState(offeredCode.value ?? "");
  const [scanning, setScanning] = useState(false);
  const { busy, error, run } = useAction();
  const sync = link.use();
  const offered = offeredCode.use();
  const toLock = codeToLock.use();
  const newer = update.use();
  const worker = workerState.use();
  const files = appFiles.use();
  const [held, setHeld] = useState(installedAppStartsEmpty() && !isInstalled());
  useLayoutEffect(() => {
    if (offered !== undefined) setCode(offered);
  }, [offered]);

  if (busy || (joining && (sync.error?.retryable ?? true))) {
    return (
      <div class="stack narrow">
        <Title>{t("join.downloading")}</Title>
        <progress value={sync.progress} aria-label={t("join.downloading")} />
        {sync.error?.retryable && <Notice>{t("join.resumes")}</Notice>}
      </div>
    );
  }
  // The server may have refused the code because this version is too old for the survey.
  if (newer) return <UpdateReady waiting={newer} />;
  if (toLock !== undefined)
    return <NewPassphrase error={error} onChosen={(chosen) => run(() => join(toLock, chosen))} />;
  if (held) {
    return (
      <div class="stack narrow">
        <Title>{t("join.title")}</Title>
        <InstallFirst code={code} />
        <button type="button" onClick={() => setHeld(false)}>
          {t("join.anyway")}
        </button>
        <LanguageChoice />
      </div>
    );
  }
  const waiting = files !== "stored";
  const scanned = (text: Promise<string>): void => {
    setScanning(false);
    run(() => text.then(join));
  };
  return (
    <div class="stack narrow">
      <Title>{t("join.title")}</Title>
      <p>{t(offered === undefined ? "join.explained" : "join.offered")}</p>
      <InstallFirst code={code} />
      {files === "missing" && <p role="status">{t("warn.not_offline")}</p>}
      <Problem error={error ?? sync.error} />
      {scanning && <Scanner onResult={scanned} />}
      <button
        type="button"
        class={code === "" ? "primary" : ""}
        disabled={waiting && !scanning}
        onClick={() => setScanning(!scanning)}
      >
        {t(scanning ? "join.stop_scan" : "join.scan")}
      </button>
      <div class="field">
        <label for="code">{t("join.paste")}</label>
        <textarea
          id="code"
          rows={3}
          autocomplete="off"
          spellcheck={false}
          autocapitalize="off"
          value={code}
          onInput={({ currentTarget }) => setCode(currentTarget.value)}
        />
      </div>
      <button
        type="button"
        class={code === "" ? "" : "primary"}
        disabled={waiting}
        onClick={() => run(() => join(code))}
      >
        {t("join.join")}
      </button>
      <p class="detail">{t("join.lost")}</p>
      {worker.kind === "ready" && worker.hasEarlierStore && !joining && (
        <button type="button" onClick={() => run(() => switchStore("earlier_store"))}>
          {t("join.earlier")}
        </button>
      )}
      <LanguageChoice />
    </div>
  );
}

export function NewCodeScreen({ status }: { status: JoinedStatus }): JSX.Element {
  const { error, run } = useAction();
  const stay = (): void => {
    dropOfferedCode();
    show({ name: "home" }, { replace: true });
  };
  const go = async (): Promise<void> => {
    const code = offeredCode.value;
    await switchStore("new_store");
    if (code !== undefined) await join(code);
  };
  return (
    <div class="stack narrow">
      <Title>{t("new_code.title")}</Title>
      <p>
        {t(status.rehearsal ? "rehearsal.leave" : "new_code.explained", {
          survey: status.survey,
          team: teamName(status.names),
        })}
      </p>
      <button type="button" class={status.rehearsal ? "" : "primary"} onClick={stay}>
        {t("new_code.stay")}
      </button>
      {status.unsynced > 0 && !status.rehearsal ? (
        <Notice>{t("new_code.unsynced")}</Notice>
      ) : (
        <button type="button" class={status.rehearsal ? "primary" : ""} onClick={() => run(go)}>
          {t("new_code.go")}
        </button>
      )}
      <Problem error={error} />
    </div>
  );
}
