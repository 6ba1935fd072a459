// Browsing, corrections, queries, names and monitoring, through the dashboard's routes.
import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { Caller } from "../support/dashboard_calls.js";
import { importFaultyPeople, PEOPLE_IN_PSU } from "../support/people_files.js";
import { Site, words } from "../support/programs.js";

async function refused(caller, route, args, code) {
  assert.equal(JSON.parse((await caller.try(route, args)).text).code, code, route);
}

async function withTablet(t, args = "") {
  const site = new Site(t);
  site.plan({ side: 5, size: 6, teams: 1, args: words(args) });
  const desk = await new Caller(await site.serve()).setUp("Awa");
  site.join("lead.db");
  return { site, desk, lead: (line) => site.device("lead.db", ...words(line)) };
}

test("lists page, search and filter, and monitoring names the planted faults alone", async (t) => {
  const site = new Site(t);
  const { empty, people } = importFaultyPeople(site);
  const desk = await new Caller(await site.serve()).setUp();
  const ids = async (args) => (await desk.ask("people", args)).rows.map(({ id }) => id);
  const paged = [];
  for (let offset = 0; offset < people.length + 500; offset += 500)
    paged.push(...(await ids({ offset, count: 9999 })));
  assert.deepEqual(paged.sort(), people.map(({ id }) => id).sort());
  const filter = { show: "no_specimen", sex: "male", min_age: 30, max_age: 44, count: 500 };
  const missing = people.filter(
    ({ sex, age, screening, specimen }) =>
      sex === "male" && age >= 30 && age <= 44 && screening === "positive" && !specimen,
  );
  assert.deepEqual((await ids(filter)).sort(), missing.map(({ id }) => id).sort());
  assert.equal((await desk.ask("people", { psu: empty })).total, PEOPLE_IN_PSU);
  assert.equal((await desk.ask("psus")).total, 24);
  assert.equal((await desk.ask("psus", { show: "all" })).total, 64);

  const given = people.filter(({ specimen }) => specimen);
  const { psu, id, specimen } = given.at(-1);
  assert.deepEqual(await ids({ search: ` ${specimen.toLowerCase()}` }), [id]);
  assert.equal((await desk.ask("specimens")).total, given.length);
  fs.writeFileSync(site.path("lab.csv"), `specimen,result\n${specimen},positive\n`);
  site.caravan("results", "survey.db", "lab.csv");
  assert.equal((await desk.ask("specimens")).total, given.length - 1);
  assert.deepEqual(await ids({ show: "positive" }), [id]);

  const { outliers, rates, progress } = await desk.ask("monitoring");
  const said = ({ notice: { code, values } }) =>
    `${code} ${values.psu ?? values.team ?? values.group} ${values.measure.code}`;
  assert.deepEqual(outliers.map(said), [
    "outlying_team team-2 measure_no_specimen",
    `outlying_psu ${empty} measure_participation`,
    "outlying_sex male measure_participation",
  ]);
  const came = people.filter(({ took_part }) => took_part === "yes").length;
  assert.deepEqual(rates.all.participation, { count: came, of: people.length, outlying: false });
  assert.deepEqual(
    progress.days.map(({ stops, examined }) => [stops, examined]),
    [[24, came]],
  );

  // An acknowledged warning outlasts other changes, and comes back with one of its own.
  const ofPsu = async (caller = desk) => (await caller.ask("monitoring")).outliers[1];
  await desk.ask("acknowledge", { warning: outliers[1].key, note: "market day" });
  await desk.ask("correct_person", { psu, id, age: 99, why: "the card says so" });
  assert.equal((await ofPsu()).acknowledged.note, "market day");
  const viewer = await desk.addViewer();
  assert.equal((await ofPsu(viewer)).acknowledged.note, "");
  for (const one of people
    .filter((one) => one.psu === empty && one.took_part !== "yes")
    .slice(0, 2))
    await desk.ask("correct_person", {
      psu: empty,
      id: one.id,
      took_part: "yes",
      why: "came late",
    });
  assert.equal((await ofPsu()).acknowledged, null);
  await refused(desk, "acknowledge", { warning: outliers[1].key }, "warning_gone");
  const audit = (await desk.ask("audit")).entries.find(({ action }) => action === "acknowledge");
  assert.match(audit.detail, /participation is .*: market day$/);

  await desk.ask("correct_person", { psu, id, remove: true, why: "a double" });
  for (const route of words(
    "people households specimens person household queries correct_person correct_psu correct_household query close_query rename acknowledge schedule",
  ))
    assert.equal((await viewer.try(route)).status, 403, route);
  assert.deepEqual((await desk.ask("psu", { id: psu })).former_ids, [id]);
  for (const [route, args] of [["psu", { id: psu }], ["psus"], ["monitoring"], ["overview"]])
    assert.doesNotMatch(JSON.stringify(await viewer.ask(route, args)), /P\d+-\d{3}/, route);

  await refused(
    desk,
    "schedule",
    { first_day: "2030-02-30", last_day: "2030-04-01" },
    "bad_schedule",
  );
  const day = (days) =>
    new Date(Date.parse(progress.today) + days * 864e5).toISOString().slice(0, 10);
  await desk.ask("schedule", { first_day: day(-5), last_day: day(14) });
  assert.equal((await desk.ask("monitoring")).progress.share_due, 0.25);
});

test("corrected counts change the estimate and no draw, and the later word holds", async (t) => {
  const { site, desk, lead } = await withTablet(t);
  const { psu } = lead("next");
  const why = "the register";
  await refused(desk, "correct_psu", { psu, examined: 5, why }, "stop_not_ended");
  const { next } = lead(`close ${psu} --examined 900 --positive 0 --pending 4`);
  lead("sync");
  const before = site.draws();
  const now = async () => {
    const { positive, source, hot } = (await desk.ask("psu", { id: psu })).now;
    assert.equal(hot, false);
    return `${positive} ${source}`;
  };
  assert.equal((await desk.ask("specimens")).rows[0].count, 4);
  await refused(desk, "correct_psu", { psu, positive: 901, why }, "positive_over_examined");
  await refused(desk, "correct_psu", { psu, positive: 0, why }, "nothing_corrected");
  await refused(desk, "correct_psu", { psu, positive: 50, why: " " }, "no_reason");

  // The tablet's correction was made without knowing of the coordinator's, and gives way.
  lead(`correct ${psu} --examined 900 --positive 1 --why early`);
  await desk.ask("correct_psu", { psu, positive: 50, why });
  assert.equal(site.caravan("estimate", "survey.db").cases, 50);
  assert.equal(lead("sync").cases, 50);
  assert.equal(await now(), "50 coordinator");
  const { attention } = await desk.ask("overview");
  assert.deepEqual(
    attention.map(({ notice }) => notice.code),
    ["record_replaces"],
  );
  assert.deepEqual(lead("next"), next);

  fs.writeFileSync(site.path("lab.csv"), `psu,positive\n${psu},52\n`);
  site.caravan("results", "survey.db", "lab.csv");
  assert.equal(await now(), "52 laboratory");
  await desk.ask("correct_psu", { psu, positive: 53, why });
  assert.equal(await now(), "53 coordinator");
  lead("sync");
  lead(`correct ${psu} --examined 900 --positive 54 --why late`);
  assert.deepEqual(lead("sync").conflicts, []);
  assert.equal(await now(), "54 tablet");
  assert.equal(site.draws(), before);
  assert.equal(site.caravan("verify", "survey.db").ok, true);
  const { records } = await desk.ask("psu", { id: psu });
  assert.deepEqual(
    records.filter(({ author }) => author === "Awa").map(({ positive }) => positive),
    [50, 53],
  );
});

test("people and households keep their history through corrections", async (t) => {
  const { site, desk, lead } = await withTablet(t, "--households 2 --segments 1");
  const { psu } = lead("next");
  for (const id of ["H1", "H2", "H3"]) lead(`household ${psu} --id ${id} --landmark École-${id}`);
  lead("sync");
  const why = "a call";
  await refused(
    desk,
    "correct_household",
    { psu, id: "H1", outcome: "vacant", why },
    "household_left_to_team",
  );
  const [first, second] = lead(`sample ${psu}`).households.filter(({ probability }) => probability);
  lead(`person ${psu} --id A --household ${first.id} --age 30 --screening negative`);
  const { device } = lead("sync");
  await desk.ask("correct_household", { psu, id: second.id, outcome: "refused", why });
  assert.deepEqual(
    (await desk.ask("households", { show: "refused", search: "ECOLE" })).rows.map(({ id }) => id),
    [second.id],
  );
  const story = ({ history }) =>
    history.map((one) =>
      [one.device || one.author, one.kind, ...one.fields.slice(0, 1).flatMap(Object.values)].join(
        " ",
      ),
    );
  assert.deepEqual(story(await desk.ask("household", { psu, id: second.id })), [
    `${device} added landmark  École-${second.id}`,
    "Awa changed outcome not_visited refused",
  ]);

  await refused(desk, "correct_person", { psu, id: "A", why }, "nothing_corrected");
  await desk.ask("correct_person", { psu, id: "A", age: 31, why });
  await desk.ask("correct_person", { psu, id: "A", edit: true, new_id: "Z", why });
  lead("sync");
  lead(`person ${psu} --edit --id Z --sex male`);
  const households = lead("households").households.filter(({ probability }) => probability);
  assert.deepEqual(
    households.map(({ id, probability }) => [id, probability]),
    [first, second].map(({ id }) => [id, 2 / 3]),
  );
  assert.equal(households[1].state, "refused");
  lead(`close ${psu}`);
  assert.equal(lead("sync").quarantined, 0);
  assert.deepEqual(story(await desk.ask("person", { psu, id: "Z" })), [
    `${device} added age  30`,
    "Awa changed age 30 31",
    "Awa changed id A Z",
    `${device} changed sex unknown male`,
  ]);
  await refused(desk, "correct_psu", { psu, positive: 1, why }, "counts_follow_people");
  const household = first.id.toLowerCase();
  await refused(desk, "correct_person", { psu, id: "Z", household, why }, "household_not_listed");
  for (const change of [{ remove: true }, { took_part: "absent" }, { eligible: false }])
    await refused(desk, "correct_person", { psu, id: "Z", ...change, why }, "last_examined");
  assert.equal(site.caravan("verify", "survey.db").ok, true);
});

test("a household's corrected outcome outlives a tablet's edit, but not its next visit", async (t) => {
  const { desk, lead } = await withTablet(t, "--households 3 --segments 1");
  const { psu } = lead("next");
  const ids = ["H1", "H2", "H3"];
  for (const id of ids) lead(`household ${psu} --id ${id}`);
  lead(`sample ${psu}`);
  for (const id of ids) lead(`household ${psu} --edit --id ${id} --outcome answered`);
  lead("sync");
  const why = "a call";
  for (const id of ids) await desk.ask("correct_household", { psu, id, outcome: "vacant", why });
  await desk.ask("correct_household", { psu, id: "H2", landmark: "mill", why });
  for (const id of ["H1", "H2"]) lead(`household ${psu} --edit --id ${id} --lat 1 --lon 2`);
  lead(`household ${psu} --edit --id H3 --outcome answered`);
  lead("sync");
  const outcomes = (rows) => rows.map(({ outcome }) => outcome);
  assert.deepEqual(outcomes(lead("households").households), ["vacant", "vacant", "answered"]);
  const held = await Promise.all(ids.map((id) => desk.ask("household", { psu, id })));
  assert.deepEqual(outcomes(held), ["vacant", "vacant", "answered"]);
});

test("a query and a name reach the team at its next sync", async (t) => {
  const { site, desk, lead } = await withTablet(t);
  const { psu } = lead("next");
  await refused(desk, "query", { psu, person: "nobody", text: "Who?" }, "unknown_person");
  await refused(desk, "query", { psu, text: " " }, "empty_query");
  await refused(desk, "rename", { team: "team-1", name: "a\nb" }, "bad_team_name");
  await desk.ask("query", { psu, text: "Is the road open?" });
  await desk.ask("rename", { team: "team-1", name: " Nord " });
  const sent = async () => (await desk.ask("queries")).queries[0];
  assert.deepEqual((await sent()).deliveries, []);
  assert.deepEqual(lead("status").queries, []);
  const { stderr } = site.try("caravan-device", ["lead.db", "sync"]);
  assert.ok(stderr.includes(`Query from Awa about PSU ${psu}: Is the road open?`), stderr);
  assert.match(site.text("caravan-device", "lead.db", "status"), /Nord, lead tablet 1/);
  const { query, deliveries } = await sent();
  assert.deepEqual(
    deliveries.map(({ device, shown }) => [device, shown]),
    [[lead("status").device, true]],
  );
  await desk.ask("close_query", { query, note: "It is." });
  await refused(desk, "close_query", { query }, "query_not_open");
  assert.equal((await sent()).closed.note, "It is.");
  assert.deepEqual(lead("sync").queries, []);
});

const release = process.env.CARAVAN_RELEASE;
test(
  "a released tablet syncs past the coordinator's events",
  { skip: !release && "CARAVAN_RELEASE names no released programs" },
  async (t) => {
    const site = new Site(t);
    site.plan({ side: 5, size: 6, teams: 1 });
    const desk = await new Caller(await site.serve()).setUp();
    const { code } = site.caravan("invite", "survey.db", "--team", "team-1");
    const today = site.bin;
    site.bin = `${release}/bin`;
    site.device("old.db", "join", code);
    const [{ psu }] = site.walk("old.db", 1);
    site.device("old.db", "sync");
    await desk.ask("query", { team: "team-1", text: "Call us" });
    await desk.ask("rename", { team: "team-1", name: "Nord" });
    await desk.ask("correct_psu", { psu, positive: 77, why: "the register" });
    assert.deepEqual(site.device("old.db", "sync").conflicts, []);
    site.walk("old.db");
    const { done, unsynced, quarantined } = site.device("old.db", "sync");
    assert.deepEqual([done, unsynced, quarantined], [true, 0, 0]);
    const shown = async () => (await desk.ask("queries")).queries[0].deliveries[0].shown;
    assert.equal(await shown(), false);

    site.bin = today;
    assert.equal(site.device("old.db", "sync").queries[0].text, "Call us");
    assert.equal(await shown(), true);
    assert.equal(site.caravan("verify", "survey.db").ok, true);
  },
);
