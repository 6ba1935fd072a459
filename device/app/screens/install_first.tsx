/** What a team should know before it uses up its invitation in this browser. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { Notice, Problem } from "../controls";
import { useAction } from "../hooks";
import { t } from "../language";
import { appFiles } from "../offline";
import { installedAppStartsEmpty, installPrompt, isInstalled } from "../platform";

function CopyButton({ code }: { code: string }): JSX.Element {
  const { error, run } = useAction();
  const [copied, setCopied] = useState(false);
  const copy = async (): Promise<void> => {
    await navigator.clipboard.writeText(code);
    setCopied(true);
  };
  return (
    <>
      <button type="button" onClick={() => run(copy)}>
        {t(copied ? "join.copied" : "join.copy")}
      </button>
      <Problem error={error} />
    </>
  );
}

export function InstallFirst({ code }: { code: string }): JSX.Element | null {
  const [files, prompt] = [appFiles.use(), installPrompt.use()];
  if (files === "untrusted") {
    return (
      <div class="notice bad" role="alert">
        <p>{t("join.untrusted")}</p>
        <a class="button" href="../trust/">
          {t("join.trust_how")}
        </a>
      </div>
    );
  }
  if (isInstalled()) return null;
  return (
    <Notice>
      <strong>{t("join.install_first")}</strong>
      <p>{t(installedAppStartsEmpty() ? "join.install_apple" : "join.install_how")}</p>
      <p>{t("join.not_private")}</p>
      {prompt && (
        <button type="button" onClick={prompt}>
          {t("join.install")}
        </button>
      )}
      {code !== "" && <CopyButton code={code} />}
    </Notice>
  );
}
