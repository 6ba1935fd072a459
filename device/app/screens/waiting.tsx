/** What a team sees between two waves. */
import type { JSX } from "preact";

import type { JoinedStatus } from "../../../web/generated/results";
import { SaveFileButton, Title } from "../controls";
import { t } from "../language";
import { link, syncNow } from "../link";
import { ReadFileButton } from "./read_file";

export function WaitingForWave({ status }: { status: JoinedStatus }): JSX.Element {
  const { busy, error } = link.use();
  return (
    <>
      <Title>{t("home.waiting")}</Title>
      <p>
        {t("home.waiting_how")} {status.unsynced > 0 && t("home.waiting_unsynced")}
      </p>
      <button type="button" class="primary" disabled={busy} onClick={() => void syncNow()}>
        {t("sync.now")}
      </button>
      {/* After a failed sync, the warning below has this button. */}
      {status.unsynced > 0 && !error && <SaveFileButton status={status} />}
      <ReadFileButton label={t("home.read_wave")} />
    </>
  );
}
