import type { JSX } from "preact";
import { useState } from "preact/hooks";

import { Notice, Problem } from "../controls";
import { call } from "../core";
import { useAction } from "../hooks";
import { t } from "../language";
import { saved } from "../link";

/** A draw cannot be undone, so it takes a second tap below its `warning`. `args` are for `sample`. */
export function DrawButton({
  label,
  warning,
  args,
}: {
  label: string;
  warning: string;
  args: object;
}): JSX.Element {
  const [asked, setAsked] = useState(false);
  const { error, run } = useAction();
  return (
    <>
      <button type="button" onClick={() => setAsked(!asked)}>
        {label}
      </button>
      {asked && (
        <Notice>
          <p>{warning}</p>
          <button type="button" onClick={() => run(() => call("sample", args).then(saved))}>
            {t("people.draw_now")}
          </button>
        </Notice>
      )}
      <Problem error={error} />
    </>
  );
}
