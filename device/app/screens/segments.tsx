/** The rough sizes of a large PSU's segments, read back and then drawn from. */
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import type { HouseholdList } from "../../../web/generated/results";
import { Notice, Problem, TextField, Title } from "../controls";
import { call, CoreError } from "../core";
import { useAction, useDraft } from "../hooks";
import { t } from "../language";
import { saved } from "../link";

export function SegmentsForm({ psu }: { psu: string }): JSX.Element | null {
  const draft = useDraft(`segments ${psu}`);
  const [checked, setChecked] = useState<{ entry: string; sizes: number[]; take: number }>();
  const { busy, error, run } = useAction();
  useEffect(() => scrollTo(0, checked ? document.body.scrollHeight : 0), [checked]);
  const { fields } = draft;
  if (!fields) return null;
  // There is always an empty field for one more.
  const filled = Math.max(
    0,
    ...Object.keys(fields).map((name) => (fields[name]?.trim() ? Number(name.slice(4)) : 0)),
  );
  const names = Array.from({ length: Math.max(3, filled + 1) }, (_, i) => `size${i + 1}`);
  const sure = checked?.entry === JSON.stringify(fields) ? checked : undefined;

  const check = async (): Promise<void> => {
    const typed = names.slice(0, filled).map((name) => (fields[name] ?? "").replace(/\s/g, ""));
    if (!typed.every((digits) => /^\d{0,9}$/.test(digits)))
      throw new CoreError(3, "not_a_count", typed.join());
    const sizes = typed.map(Number);
    const list = await call<HouseholdList>("segments", { psu, sizes, check_only: true });
    setChecked({
      entry: JSON.stringify(fields),
      sizes,
      take: Math.min(list.segments_to_draw, filled),
    });
  };
  const draw = async (sizes: number[]): Promise<void> => {
    await call("segments", { psu, sizes });
    draft.discard();
    await saved();
    history.back();
  };
  return (
    <div class="stack narrow">
      <p class="eyebrow">{t("person.title", { psu })}</p>
      <Title>{t("segments.title")}</Title>
      <p>{t("segments.explained")}</p>
      {names.map((name, i) => (
        <TextField
          key={name}
          name={name}
          label={t("segments.size", { segment: i + 1 })}
          draft={draft}
          numeric
        />
      ))}
      <Problem error={error} />
      <button
        type="button"
        class={sure ? "" : "primary"}
        disabled={busy}
        onClick={() => run(check)}
      >
        {t("form.check")}
      </button>
      {sure && (
        <Notice>
          <p>
            {t("segments.final", {
              all: sure.sizes.length,
              total: sure.sizes.reduce((a, b) => a + b),
              take: sure.take,
            })}
          </p>
          <button
            type="button"
            class="primary"
            disabled={busy}
            onClick={() => run(() => draw(sure.sizes))}
          >
            {t("segments.draw")}
          </button>
        </Notice>
      )}
      <button type="button" onClick={() => history.back()}>
        {t("form.back")}
      </button>
    </div>
  );
}
