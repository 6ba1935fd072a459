import type { JSX } from "preact";
import { useEffect } from "preact/hooks";

import type { JoinedStatus } from "../../../web/generated/results";
import { LanguageChoice, Problem, SaveFileButton, Title } from "../controls";
import { CoreError } from "../core";
import { askForPersistence, persistent } from "../record_storage";
import { t } from "../language";
import { link, syncNow } from "../link";
import { IDLE_MINUTES, lock } from "../lock";
import { tabletName } from "../names";
import { show } from "../navigation";
import { appFiles, checkAppFiles } from "../offline";
import { survey } from "../survey";
import { BaseMapSettings } from "./base_map";
import { ReadFileButton } from "./read_file";

function LockButton(): JSX.Element | null {
  const known = survey.use();
  if (!known || known instanceof CoreError || !known.encrypted) return null;
  const lockNow = (): void => {
    show({ name: "home" }, { replace: true });
    void lock();
  };
  return (
    <>
      <p>{t("more.locked", { minutes: IDLE_MINUTES })}</p>
      <button type="button" onClick={lockNow}>
        {t("lock.now")}
      </button>
    </>
  );
}

export function More({ status }: { status: JoinedStatus }): JSX.Element {
  const { busy, error } = link.use();
  const [files, kept] = [appFiles.use(), persistent.use()];
  useEffect(() => void checkAppFiles(), []);
  return (
    <div class="stack narrow">
      <Title>{status.survey}</Title>
      <p>{tabletName(status.names, status.device)}</p>
      <h2>{t("more.records")}</h2>
      <button type="button" disabled={busy} onClick={() => void syncNow()}>
        {t("sync.now")}
      </button>
      {!busy && <Problem error={error} />}
      <SaveFileButton status={status} />
      <ReadFileButton label={t("file.read")} />
      <h2>{t("more.tablet")}</h2>
      <LockButton />
      {files !== "unknown" && <p>{t(files === "stored" ? "more.offline" : "warn.not_offline")}</p>}
      <p>{t(kept ? "more.persistent" : "warn.not_persistent")}</p>
      {!kept && (
        <button type="button" onClick={() => void askForPersistence()}>
          {t("more.ask_again")}
        </button>
      )}
      <BaseMapSettings device={status.device} />
      <h2>{t("more.language")}</h2>
      <LanguageChoice />
      <h2>{t("more.other")}</h2>
      {!status.any_order && (
        <button type="button" onClick={() => show({ name: "row" })}>
          {t("row.title")}
        </button>
      )}
      <button type="button" onClick={() => show({ name: "new_code" })}>
        {t("new_code.title")}
      </button>
    </div>
  );
}
