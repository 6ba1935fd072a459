// A survey of imported people, in which one team, one PSU and one sex have faults.
import fs from "node:fs";

import { parseCsv, seeded, words } from "./programs.js";

export const PEOPLE_IN_PSU = 120;

/**
 * Plans 24 PSUs for 3 teams, and imports their people. Team 2 loses half its specimens, few take
 * part in the PSU that it returns as `empty`, and men take part less than women everywhere.
 */
export function importFaultyPeople(site) {
  site.caravan(...words("generate clustered --side 8 --people 64000 --cases 300 -o frame.csv"));
  site.caravan(...words("plan frame.csv -o survey.db --design srs --size 24 --teams 3 --seed 5"));
  const stops = parseCsv(site.draws()).filter(({ selected }) => selected === "1");
  const empty = stops.find(({ team }) => team === "team-1").psu;
  const random = seeded(3);
  const lines = ["psu,id,sex,age,took_part,screening,specimen,test"];
  for (const { psu, team } of stops) {
    for (let i = 0; i < PEOPLE_IN_PSU; i++) {
      const sex = i % 2 ? "male" : "female";
      const came = random() < (psu === empty ? 0.3 : sex === "male" ? 0.8 : 0.94);
      const positive = random() < 0.25;
      const given = positive && random() > (team === "team-2" ? 0.5 : 0.04);
      const specimen = given ? `S${psu}x${i},pending` : ",not_collected";
      const result = came ? `yes,${positive ? "positive" : "negative"},${specimen}` : "absent,,,";
      lines.push(`${psu},P${psu}-${100 + i},${sex},${15 + Math.floor(random() * 60)},${result}`);
    }
  }
  fs.writeFileSync(site.path("people.csv"), lines.join("\n"));
  site.caravan("import", "survey.db", "people.csv");
  return { empty, people: parseCsv(lines.join("\n")) };
}
