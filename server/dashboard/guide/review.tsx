/** What the plan would be and what to expect of it; then the confirmation that freezes it. */
import type { JSX } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";

import type { FieldWorkSummary, FramePreview, PlanReview } from "../../../web/generated/results";
import { designName } from "../../../web/language/messages";
import { t } from "../../../web/language/text";
import { ask } from "../api";
import { useAction } from "../live";
import { teamName } from "../names";
import { Notices, Problem, Table } from "../parts";
import { whole } from "../words";
import { draft, setValue } from "./draft";
import { PreviewMap } from "./frame_step";
import { type Arguments, hasUsualCosts } from "./requests";
import { SettingsList } from "./settings_list";

/** As in a national tuberculosis survey. */
const DAYS_PER_PSU = 7;

function Tile({ title, figure, note }: Record<"title" | "figure" | "note", string>): JSX.Element {
  return (
    <div class="card tile">
      <h3>{title}</h3>
      <p class="expected">{figure}</p>
      <p class="quiet">{note}</p>
    </div>
  );
}

function visitsNote({ plan: { visits } }: PlanReview): string {
  if (!visits) return t("The number is fixed beforehand.");
  if (visits.p95 === null) return t("At least. The rest depends on the contacts of the cases.");
  const most = Math.round(visits.p95);
  return visits.guessed
    ? t("Up to {most} in 95% of surveys, by a rough guess at the prevalence.", { most })
    : t("Up to {most} in 95% of surveys.", { most });
}

function drivingNote({ driving_km, driving_hours, covers }: FieldWorkSummary): string {
  const driving = t("For the busiest team. In all, the teams drive {km} km in {hours} hours.", {
    km: whole(driving_km),
    hours: whole(driving_hours),
  });
  return ["initial_sample", "first_wave"].includes(covers)
    ? `${t("Only for the PSUs that are drawn at the start.")} ${driving}`
    : driving;
}

function Expectations({ review }: { review: PlanReview }): JSX.Element {
  const { visits, examined, cost, workloads } = review;
  const byRoad = review.plan.field_work;
  const days =
    byRoad?.days ?? DAYS_PER_PSU * Math.ceil(Math.max(...workloads.map((team) => team.visits)));
  return (
    <div class="tiles">
      <Tile title={t("PSUs to visit")} figure={whole(visits)} note={visitsNote(review)} />
      <Tile
        title={t("People to examine")}
        figure={examined === null ? "–" : whole(examined)}
        note={t("Those who are expected to take part.")}
      />
      <Tile
        title={t("Days of field work")}
        figure={whole(days)}
        note={
          byRoad
            ? drivingNote(byRoad)
            : t("For the busiest team, at a week for each PSU. A road map adds the driving.")
        }
      />
      <Tile
        title={t("Cost")}
        figure={cost === null ? "–" : whole(cost)}
        note={
          hasUsualCosts(draft.value)
            ? t("In US dollars, at Kenya’s costs of 2016.")
            : t("At the costs that you gave.")
        }
      />
    </div>
  );
}

function Territories({
  review,
  preview,
}: {
  review: PlanReview;
  preview: FramePreview;
}): JSX.Element {
  const { workloads, territories, plan } = review;
  const names = useMemo(() => plan.teams.map(teamName), [plan]);
  return (
    <>
      <h3>{t("The teams’ territories")}</h3>
      {review.territories_follow_draw && (
        <p>
          {t(
            "This is an example. The real sample is drawn in secret when you freeze the plan, and the territories are then cut to fit it.",
          )}
        </p>
      )}
      <PreviewMap preview={preview} teams={territories} teamNames={names} />
      <Table
        label={t("The teams’ territories")}
        heads={[
          t("Team"),
          ...[t("PSUs in its territory"), t("People"), t("PSUs to visit")].map(
            (head) => `>${head}`,
          ),
        ]}
        rows={workloads.map(({ team, psus, population, visits }) => [
          teamName(team),
          ...[psus, population, visits].map(whole),
        ])}
      />
      {plan.route && (
        <p>
          {t(
            "In straight lines the routes are {shortest} long, against {given} in the file’s order.",
            {
              shortest: distance(plan.route.shortest, plan.route.unit),
              given: distance(plan.route.given, plan.route.unit),
            },
          )}
        </p>
      )}
    </>
  );
}

const distance = (length: number, unit: string): string =>
  unit === "km" ? `${whole(length)} km` : t("{length} map units", { length: whole(length) });

/** Shown until the plan has a lock, since none can be added once it is frozen. */
function LockProposal({ certain }: { certain: boolean }): JSX.Element {
  return (
    <div class={certain ? "notice warning stack" : "notice stack"}>
      <p>
        {certain
          ? t("This survey records people, so lock its tablets.")
          : t("If teams will record people one by one, lock the tablets.")}{" "}
        {t(
          "A stolen tablet then shows no test result without its team’s passphrase, and a forgotten passphrase loses no saved record. A lock cannot be added after freezing.",
        )}
      </p>
      <button type="button" onClick={() => setValue("lock", "yes")}>
        {t("Add the lock")}
      </button>
    </div>
  );
}

function Freeze({ review, args }: { review: PlanReview; args: Arguments }): JSX.Element {
  const [asked, setAsked] = useState(false);
  const { busy, error, run } = useAction();
  const question = useRef<HTMLHeadingElement>(null);
  useEffect(() => question.current?.focus(), [asked]);
  if (!asked)
    return (
      <button type="button" class="primary" onClick={() => setAsked(true)}>
        {t("Freeze this plan")}
      </button>
    );
  const { design, size, teams } = review.plan;
  return (
    <div class="notice warning stack">
      <h3 ref={question} tabIndex={-1}>
        {t("Freeze the plan now?")}
      </h3>
      <p>
        {t("{design}. PSUs to select: {size}. Teams: {teams}.", {
          design: designName(design),
          size,
          teams: teams.length,
        })}{" "}
        {t(
          "Freezing fixes the frame, the routes, the probabilities and a secret seed. It cannot be undone. You can rehearse with a copy afterwards.",
        )}
      </p>
      <div class="buttons">
        <button type="button" disabled={busy} onClick={() => setAsked(false)}>
          {t("Not yet")}
        </button>
        <button
          type="button"
          class="primary"
          disabled={busy}
          onClick={() => run(() => ask("plan", args))}
        >
          {t("Yes, freeze it")}
        </button>
      </div>
      <Problem error={error} />
    </div>
  );
}

/** `toFreeze` is absent while the review may be out of date. */
export function Review({
  review,
  preview,
  toFreeze,
}: {
  review: PlanReview;
  preview: FramePreview;
  toFreeze?: Arguments;
}): JSX.Element {
  return (
    <>
      <Expectations review={review} />
      <Territories review={review} preview={preview} />
      <SettingsList sections={review.settings} />
      <Notices notices={review.plan.notices} />
      {toFreeze ? (
        <>
          {!review.plan.lock && <LockProposal certain={review.records_people} />}
          <Freeze review={review} args={toFreeze} />
        </>
      ) : (
        <p role="status">{t("Checking…")}</p>
      )}
    </>
  );
}
