/** One line of the list of households. Saving a new one clears the form for the next door. */
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";

import type {
  CodedWarning,
  HouseholdList,
  HouseholdResult,
  HouseholdView,
  JoinedStatus,
  SegmentView,
} from "../../../web/generated/results";
import { ChoiceField, Notice, Problem, TextField, Title } from "../controls";
import { call, CoreError } from "../core";
import { currentFix, gpsPosition, locate } from "../geography";
import { type Draft, useAction, useDraft } from "../hooks";
import { metres, t } from "../language";
import { saved } from "../link";
import { useNextIds } from "../next_ids";
import { enterMovesOn, SaveBar } from "./entry";
import { Notices } from "./notices";
import { ScannedField } from "./person_form";

/** A helper that has not heard of the draw is told its segment by the lead, and types it. */
function SegmentField({
  drawn,
  typed,
  draft,
}: {
  drawn: SegmentView[];
  typed: boolean;
  draft: Draft;
}): JSX.Element | null {
  if (drawn[0]?.segment === 0)
    return typed ? (
      <TextField name="segment" label={t("segments.if_any")} draft={draft} numeric />
    ) : null;
  return (
    <ChoiceField
      name="segment"
      label={t("segments.which")}
      draft={draft}
      choices={drawn.map(({ segment }) => [String(segment), String(segment)])}
    />
  );
}

function PositionLine(): JSX.Element {
  const position = gpsPosition.use();
  useEffect(() => {
    if (gpsPosition.value === "unasked") locate();
  }, []);
  if (typeof position !== "string")
    return <p>{t("household.position", { accuracy: metres(position.accuracy_m) })}</p>;
  return <Notice>{t(position === "refused" ? "home.refused" : "home.searching")}</Notice>;
}

export function ListingForm({
  psu,
  household,
  status,
}: {
  psu: string;
  household?: HouseholdView;
  status: JoinedStatus;
}): JSX.Element | null {
  const { next, renew } = useNextIds(psu);
  const [drawn, setDrawn] = useState<SegmentView[]>();
  const [last, setLast] = useState<{ id: string; segment: string }>();
  const [doubts, setDoubts] = useState<CodedWarning[]>([]);
  const { busy, error, run } = useAction();
  useEffect(
    () => run(async () => setDrawn((await call<HouseholdList>("households", { psu })).segments)),
    [psu],
  );
  const only = drawn?.length === 1 ? drawn[0]?.segment : undefined;
  const draft = useDraft(`household ${psu} ${household?.id ?? ""}`, {
    id: household?.id ?? next?.household ?? "",
    segment: last?.segment ?? String((household?.segment ?? only ?? 0) || ""),
    landmark: household?.landmark ?? "",
    position: household ? "keep" : "here",
  });
  const { fields } = draft;
  if (!fields || !next || !drawn) return <Problem error={error} />;

  const save = async (): Promise<void> => {
    const { id = "", segment = "", landmark = "", position } = fields;
    if (!/^\d{0,9}$/.test(segment.trim())) throw new CoreError(3, "not_a_count", segment);
    const args = {
      psu,
      id: id.trim(),
      edit: household !== undefined,
      ...(Number(segment) !== household?.segment && { segment: Number(segment) }),
      landmark: landmark.trim(),
      ...(position === "here" && currentFix(gpsPosition.value)),
    };
    if (doubts.length === 0) {
      const { notices } = await call<HouseholdResult>("household", { ...args, check_only: true });
      if (notices.length > 0) return setDoubts(notices);
    }
    const result = await call<HouseholdResult>("household", args);
    await renew();
    setLast({ id: result.household, segment });
    setDoubts([]);
    draft.discard();
    await saved();
    if (household) history.back();
    else scrollTo(0, 0);
  };
  return (
    <div class="stack narrow entry" onKeyDown={enterMovesOn}>
      <p class="eyebrow">{t("person.title", { psu })}</p>
      <Title>{household?.id ?? t("households.add")}</Title>
      {last && error === undefined && (
        <Notice kind="good">{t("home.saved", { place: last.id })}</Notice>
      )}
      {!household && <ScannedField name="id" label={t("household.id")} draft={draft} />}
      <TextField name="landmark" label={t("household.landmark")} draft={draft} />
      <SegmentField
        drawn={drawn}
        typed={status.role === "helper" || Boolean(household?.segment)}
        draft={draft}
      />
      {household && (
        <ChoiceField
          name="position"
          label={t("household.place")}
          draft={draft}
          choices={[
            ["keep", t("household.place_keep")],
            ["here", t("household.place_here")],
          ]}
        />
      )}
      {fields.position === "here" && <PositionLine />}
      <button type="button" onClick={() => history.back()}>
        {t("form.back")}
      </button>
      <SaveBar
        last={last}
        above={
          <>
            <Problem error={error} />
            <Notices notices={doubts} />
          </>
        }
      >
        <button type="button" class="primary" disabled={busy} onClick={() => run(save)}>
          {t(doubts.length > 0 ? "person.save_anyway" : "person.save")}
        </button>
      </SaveBar>
    </div>
  );
}
