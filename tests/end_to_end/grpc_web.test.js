// Connect's gRPC-Web client from npm, knowing nothing of Caravan but its .proto files.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import test from "node:test";

import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { Code, createClient } from "@connectrpc/connect";
import { createGrpcWebTransport } from "@connectrpc/connect-web";

import { root, Site } from "../support/programs.js";

test("an off-the-shelf gRPC-Web client syncs, downloads and reads errors", async (t) => {
  const site = new Site(t);
  site.plan({ args: ["--title", "Enquête"] });
  const server = await site.serve();
  site.join("tablet.db");
  site.walk("tablet.db", 2);
  site.device("tablet.db", "sync");

  execFileSync("protoc", [
    "-I",
    `${root}/proto`,
    "--include_imports",
    "-o",
    site.path("set"),
    "caravan/v1/field_service.proto",
    "caravan/v1/plan.proto",
  ]);
  const registry = createFileRegistry(
    fromBinary(FileDescriptorSetSchema, fs.readFileSync(site.path("set"))),
  );
  const decode = (type, bytes) => fromBinary(registry.getMessage(`caravan.v1.${type}`), bytes);
  const client = createClient(
    registry.getService("caravan.v1.FieldService"),
    createGrpcWebTransport({ baseUrl: server.http }),
  );
  const { credential } = decode(
    "EnrolResponse",
    Buffer.from(
      site.sql("tablet.db", "SELECT hex(value) FROM settings WHERE name = 'enrolment'"),
      "hex",
    ),
  );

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
