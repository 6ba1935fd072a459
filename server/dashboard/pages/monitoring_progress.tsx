/** Progress by day and by team, against the days planned for field work. */
import type { JSX } from "preact";

import type { DailyProgress, SurveyProgress, TeamProgress } from "../../../web/generated/results";
import { t } from "../../../web/language/text";
import { ask } from "../api";
import { useLive } from "../live";
import { teamName } from "../names";
import { Card, Field, Form, Table, usePaging } from "../parts";
import { day, when, whole } from "../words";
import { ProgressChart } from "./progress_chart";

const doneBy = ({ visited, unreachable, added }: TeamProgress): number =>
  visited + unreachable - added;

function ScheduleForm({ schedule }: Pick<DailyProgress, "schedule">): JSX.Element {
  return (
    <details>
      <summary>{t("Set the planned days of field work")}</summary>
      <Form
        button={t("Save the days")}
        act={(args) => ask("schedule", args).then(() => t("The days are saved."))}
      >
        <Field
          label={t("First day")}
          name="first_day"
          type="date"
          defaultValue={schedule?.first_day}
        />
        <Field
          label={t("Last day")}
          name="last_day"
          type="date"
          defaultValue={schedule?.last_day}
        />
      </Form>
    </details>
  );
}

export function ProgressCards({
  progress,
  status,
}: {
  progress: DailyProgress;
  status: SurveyProgress;
}): JSX.Element {
  const { share_due, forecast_day, days } = progress;
  const coordinator = useLive().pulse?.role === "coordinator";
  const { shown, more } = usePaging([...days].reverse());
  const done = status.teams.reduce((sum, team) => sum + doneBy(team), 0);
  const due = (size: number): number => Math.floor((share_due ?? 0) * size + 1e-9);
  // In a survey of waves, a team's size grows with each wave.
  const teamsAreDue = share_due !== null && !status.waves;
  const pace = (team: TeamProgress): JSX.Element | string => {
    const behind = due(team.size) - doneBy(team);
    if (team.done) return t("finished");
    if (!teamsAreDue) return "";
    return behind > 0 ? (
      <span class="tag orange">{t("{behind} behind", { behind })}</span>
    ) : (
      t("on time")
    );
  };
  return (
    <Card title={t("Progress")}>
      <p>
        <strong>{t("PSUs done: {done} of {size}.", { done, size: status.size })}</strong>{" "}
        {share_due === null
          ? t("The days of field work are not set yet.")
          : t("Planned before today: {due}.", { due: due(status.size) })}{" "}
        {forecast_day &&
          t("At its pace so far, the slowest team reaches its planned size about {day}.", {
            day: day(forecast_day),
          })}{" "}
        {status.size_kind !== "planned" &&
          t("This design adds PSUs where it finds cases, so it may take longer.")}
      </p>
      <ProgressChart progress={progress} size={status.size} />
      {coordinator && <ScheduleForm schedule={progress.schedule} />}
      <Table
        label={t("Progress by team")}
        heads={[
          t("Team"),
          `>${t("PSUs done")}`,
          `>${t("Size")}`,
          t("Against the plan"),
          t("Last sync"),
        ]}
        rows={status.teams.map((team) => [
          teamName(team.team),
          whole(doneBy(team)),
          whole(team.size),
          pace(team),
          when(team.tablet?.last_sync),
        ])}
      />
      <details>
        <summary>{t("Each day’s work")}</summary>
        <Table
          label={t("Each day’s work")}
          heads={[
            t("Day"),
            `>${t("PSUs done")}`,
            `>${t("Examined in those")}`,
            `>${t("People recorded")}`,
          ]}
          empty={t("Nothing is recorded here yet.")}
          rows={shown.map((one) => [
            day(one.day),
            ...[one.stops + one.added, one.examined, one.listed].map(whole),
          ])}
        />
        {more}
      </details>
    </Card>
  );
}
