// Connect's gRPC-Web client from npm, knowing nothing of Caravan but its .proto files.
import { execFileSync } from "node:child_process";
import fs from "node:fs";

import { createFileRegistry, fromBinary } from "@bufbuild/protobuf";
import { FileDescriptorSetSchema } from "@bufbuild/protobuf/wkt";
import { createClient } from "@connectrpc/connect";
import { createGrpcWebTransport } from "@connectrpc/connect-web";

import { root } from "./programs.js";

export function fieldClient(site, server) {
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
  const credentialOf = (tablet) => {
    const hex = site.sql(tablet, "SELECT hex(value) FROM settings WHERE name = 'enrolment'");
    return decode("EnrolResponse", Buffer.from(hex, "hex")).credential;
  };
  return { client, decode, credentialOf };
}
