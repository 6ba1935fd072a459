/** Takes in a file that another tablet or the coordinator has saved. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { Notice, Problem } from "../controls";
import { call, CoreError } from "../core";
import { useAction } from "../hooks";
import { t } from "../language";
import { syncNow } from "../link";
import { refresh } from "../survey";

const MAX_BUNDLE_BYTES = 64 << 20;

export function ReadFileButton({ label }: { label: string }): JSX.Element {
  const { error, run } = useAction();
  const [outcome, setOutcome] = useState<{ added: number; missing: string[] }>();
  const read = async (input: HTMLInputElement): Promise<void> => {
    const file = input.files?.[0];
    input.value = "";
    setOutcome(undefined);
    if (!file) return;
    if (file.size > MAX_BUNDLE_BYTES) throw new CoreError(3, "not_a_bundle", file.name);
    setOutcome(await call("ingest", {}, new Uint8Array(await file.arrayBuffer())));
    await refresh();
    void syncNow();
  };
  return (
    <>
      <label class="button">
        {label}
        <input type="file" onChange={({ currentTarget }) => run(() => read(currentTarget))} />
      </label>
      {outcome && <Notice kind="good">{t("file.added", { count: outcome.added })}</Notice>}
      {outcome && outcome.missing.length > 0 && <Notice>{t("file.missing")}</Notice>}
      <Problem error={error} />
    </>
  );
}
