/** Screens that block the app until a fault is cleared or an update is taken. */
import type { ComponentChildren, JSX } from "preact";

import type { JoinedStatus } from "../../../web/generated/results";
import { LanguageChoice, Problem, SaveFileButton, Title } from "../controls";
import { storageFull } from "../core";
import { useAction } from "../hooks";
import { restoreRecords } from "../record_storage";
import { t } from "../language";
import { betweenSyncs } from "../link";
import { applyUpdate, update } from "../offline";
import { takeOver } from "../tabs";

type Kind = "other_tab" | "insecure" | "unsupported" | "failed" | "full" | "cleared" | "update";

export function Interruption({
  kind,
  children,
}: {
  kind: Kind;
  children?: ComponentChildren;
}): JSX.Element {
  return (
    <div class="stack narrow">
      <Title>{t(`${kind}.title`)}</Title>
      <p>{t(`${kind}.explained`)}</p>
      {kind === "unsupported" && <p>{t("unsupported.versions")}</p>}
      {children}
    </div>
  );
}

export function OtherTab(): JSX.Element {
  return (
    <Interruption kind="other_tab">
      <button type="button" class="primary" onClick={takeOver}>
        {t("other_tab.here")}
      </button>
    </Interruption>
  );
}

export function Failed({ full, detail }: { full: boolean; detail: string }): JSX.Element {
  return (
    <Interruption kind={full ? "full" : "failed"}>
      <p class="detail" lang="en">
        {detail}
      </p>
      <button type="button" class="primary" onClick={() => location.reload()}>
        {t("failed.restart")}
      </button>
      <LanguageChoice />
    </Interruption>
  );
}

export function Full({ status }: { status?: JoinedStatus }): JSX.Element {
  return (
    <Interruption kind="full">
      <button type="button" class="primary" onClick={() => storageFull.set(false)}>
        {t("full.back")}
      </button>
      {status && <SaveFileButton status={status} />}
    </Interruption>
  );
}

export function Cleared({ status }: { status?: JoinedStatus }): JSX.Element {
  const { busy, error, run } = useAction();
  return (
    <Interruption kind="cleared">
      <button type="button" class="primary" disabled={busy} onClick={() => run(restoreRecords)}>
        {t("cleared.restore")}
      </button>
      {status && <SaveFileButton status={status} />}
      <Problem error={error} />
      {error !== undefined && (
        <button type="button" onClick={() => location.reload()}>
          {t("cleared.give_up")}
        </button>
      )}
    </Interruption>
  );
}

/** Chromium may hand over only after 30 s with no request, and a failing sync is retried sooner. */
const QUIET_FOR_UPDATE_MS = 45_000;

function updateQuietly(waiting: ServiceWorker): Promise<void> {
  applyUpdate(waiting);
  return betweenSyncs(() => new Promise((resolve) => setTimeout(resolve, QUIET_FOR_UPDATE_MS)));
}

export function UpdateReady({ waiting }: { waiting: ServiceWorker }): JSX.Element {
  const { busy, run } = useAction();
  return (
    <Interruption kind="update">
      <button
        type="button"
        class="primary"
        disabled={busy}
        onClick={() => run(() => updateQuietly(waiting))}
      >
        {t("update.now")}
      </button>
      <button type="button" disabled={busy} onClick={() => update.set(undefined)}>
        {t("update.later")}
      </button>
    </Interruption>
  );
}
