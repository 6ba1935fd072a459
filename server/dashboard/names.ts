/** What teams and tablets are called, in the reader's language. Pages never show their ids. */
import type { Notice, SurveyNames, TeamNames, Value } from "../../web/generated/results";
import { t } from "../../web/language/text";

let teams: TeamNames[] = [];

/** The frame around the pages calls it with the server's latest answer. */
export function rememberNames(names?: SurveyNames): void {
  if (names) teams = names.teams;
}

export function teamName(team: string): string {
  const given = teams.find((names) => names.team === team)?.name;
  const number = /^team-(\d+)$/.exec(team)?.[1];
  return given || (number ? t("Team {number}", { number }) : team);
}

function knownTablet(device: string): string | undefined {
  for (const { team, tablets } of teams) {
    const tablet = tablets.find((one) => one.device === device);
    if (!tablet) continue;
    const usual =
      tablet.role === "lead"
        ? t("lead tablet {number}", { number: tablet.number })
        : t("helper tablet {letter}", { letter: tablet.letter });
    return `${teamName(team)}, ${tablet.name || usual}`;
  }
  return undefined;
}

export const tabletName = (device: string): string => knownTablet(device) ?? t("another tablet");

function namedValue(key: string, value: Value): Value {
  if (Array.isArray(value)) return value.map((item) => namedValue(key, item));
  if (value !== null && typeof value === "object") return withNames(value);
  if (typeof value !== "string") return value;
  if (key === "team") return teamName(value);
  if (key === "device") return tabletName(value);
  return value.replace(/\b[0-9a-f]{10}\b/g, (id) => knownTablet(id) ?? id);
}

/** A warning or an error, with names in place of the ids of teams and tablets. */
export function withNames(notice: Notice): Notice {
  const values = Object.entries(notice.values).map(([key, value]): [string, Value] => [
    key,
    namedValue(key, value),
  ]);
  return { ...notice, values: Object.fromEntries(values) };
}
