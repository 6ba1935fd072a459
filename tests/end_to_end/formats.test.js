// Each folder of tests/fixtures holds files as a release wrote them, and what that release read from
// them. Never write them again: add a folder for a new format version. Their keys guard nothing.
import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { Caller, PASSWORD } from "../support/dashboard_calls.js";
import { parseCsv, root, Site, words } from "../support/programs.js";

const fixtures = `${root}/tests/fixtures`;

for (const name of fs.readdirSync(fixtures)) {
  const has = (file) => fs.existsSync(`${fixtures}/${name}/${file}`);
  const ways = ["bundle", "sync", ...(has("team.handover") ? ["handover"] : [])];
  for (const way of ways) {
    test(`the stores of format ${name} open whole, and go on by ${way}`, async (t) => {
      const site = new Site(t);
      fs.cpSync(`${fixtures}/${name}`, site.folder, { recursive: true });
      const expected = JSON.parse(fs.readFileSync(site.path("expected.json"), "utf8"));
      site.passphrase = expected.passphrase;
      const { psu, probability } = site.device("tablet.db", "next");
      assert.deepEqual([psu, probability], expected.next);
      assert.equal(site.device("tablet.db", "status").unsynced, expected.unsynced);

      if (way === "bundle" && has("backup.db.encrypted")) {
        fs.rmSync(site.path("survey.db"));
        site.caravan(...words("restore backup.db.encrypted --key recovery.key -o survey.db"));
      }
      const server = await site.serve();
      if (way === "sync") site.device("tablet.db", "sync", "--server", server.grpc);
      else site.caravan("ingest", "survey.db", `team.${way}`);
      assert.equal(site.caravan("verify", "survey.db").events, expected.events);
      const then = parseCsv(expected.draws.join("\n"));
      const columns = Object.keys(then[0]);
      assert.deepEqual(
        parseCsv(site.draws()).map((row) =>
          Object.fromEntries(columns.map((key) => [key, row[key]])),
        ),
        then,
      );

      const caller = new Caller(server);
      await caller.ask("login", { name: "Coordinator", password: PASSWORD });
      const { estimate, status } = await caller.ask("overview");
      assert.equal(estimate.cases, expected.cases);
      assert.ok(Math.abs(estimate.estimates[estimate.primary].total / expected.total - 1) < 1e-12);
      for (const key of ["unsettled_results", "case_definition"])
        if (key in expected) assert.deepEqual(estimate[key], expected[key]);
      assert.equal(status.spend.budget, 5000);
      for (const { route, args, answer } of expected.routes ?? []) {
        const now = await caller.ask(route, args);
        for (const key of Object.keys(answer)) assert.deepEqual(now[key], answer[key], route);
      }
    });
  }
}
