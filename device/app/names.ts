/** What the team and its tablets are called: by the coordinator, or else in the usual way. */
import type { TeamNames } from "../../web/generated/results";
import { t } from "./language";

export function teamName({ team, name }: TeamNames): string {
  return name || t("query.team", { number: team.replace(/^team-/, "") });
}

export function tabletName(names: TeamNames, device: string): string {
  const tablet = names.tablets.find((one) => one.device === device);
  if (!tablet) return teamName(names);
  const { name, role, number, letter } = tablet;
  return `${teamName(names)}, ${name || t(`query.${role}_tablet`, { number, letter })}`;
}
