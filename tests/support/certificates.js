// Certificates to serve, and a look at those that a server on loopback presents.
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import tls from "node:tls";

import { words } from "./programs.js";
import { portOf } from "./sockets.js";

/** Writes NAME.crt and NAME.key, for 127.0.0.1 and 90 days, and returns the certificate. */
export function selfSigned(site, name, wrapper = []) {
  const [command, ...args] = [
    ...wrapper,
    ...words("openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 90"),
    ...words(`-subj /CN=${name} -addext subjectAltName=IP:127.0.0.1`),
    ...words(`-keyout ${name}.key -out ${name}.crt`),
  ];
  execFileSync(command, args, { cwd: site.folder, stdio: "pipe" });
  return fs.readFileSync(site.path(`${name}.crt`), "utf8");
}

/** The certificate at that address's port. It throws unless `ca` vouches for it, as `servername`. */
export async function presented(address, ca, servername) {
  const socket = tls.connect({
    host: "127.0.0.1",
    port: portOf(address),
    ca,
    servername,
    ALPNProtocols: ["h2", "http/1.1"],
  });
  await once(socket, "secureConnect");
  const certificate = socket.getPeerX509Certificate();
  socket.destroy();
  return certificate;
}

export const authorityOf = async (site, server) =>
  (await site.fetchUnchecked(`${server.http}/authority.crt`)).body;
