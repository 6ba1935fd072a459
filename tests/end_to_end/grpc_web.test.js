import assert from "node:assert/strict";
import test from "node:test";

import { Code } from "@connectrpc/connect";

import { fieldClient } from "../support/field_client.js";
import { Site } from "../support/programs.js";

test("an off-the-shelf gRPC-Web client syncs, downloads and reads errors", async (t) => {
  const site = new Site(t);
  site.plan({ args: ["--title", "Enquête"] });
  const server = await site.serve();
  site.join("tablet.db");
  site.walk("tablet.db", 2);
  site.device("tablet.db", "sync");

  const { client, decode, credentialOf } = fieldClient(site, server);
  const credential = credentialOf("tablet.db");

  assert.equal(decode("Plan", (await client.download({ credential })).data).name, "Enquête");
  const { segments } = await client.sync({ credential });
  const kinds = segments.flatMap(({ events }) =>
    events.map((event) => decode("Event", event).body.case),
  );
  assert.deepEqual(kinds, ["enrolment", "decision", "decision"]);
  assert.equal((await client.sync({ credential, segments })).stored.length, 2);
  await assert.rejects(client.download({ credential, part: 2 }), {
    code: Code.PermissionDenied,
    rawMessage: "leg 2 is not one of team-1's",
  });
  await assert.rejects(client.sync({}), { code: Code.Unauthenticated });
});
