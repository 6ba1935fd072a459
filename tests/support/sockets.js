// Bare connections to a server that the test started, on loopback.
import { once } from "node:events";
import net from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

export const portOf = (address) => Number(address.split(":").at(-1));

/** To the plain HTTP port. The socket's `answer` gives all that came before it was closed. */
export async function connect(server) {
  const socket = net.connect(portOf(server.http), "127.0.0.1").on("error", () => {});
  let text = "";
  socket.on("data", (data) => (text += data));
  socket.answer = new Promise((resolve) => socket.on("close", () => resolve(text)));
  await once(socket, "connect");
  return socket;
}

/** That many different ports, which were free a moment ago. */
export async function freePorts(count) {
  const servers = Array.from({ length: count }, () => net.createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => server.address().port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** Repeats `attempt` until it does not throw, for up to 20 seconds. */
export async function eventually(attempt) {
  for (const deadline = Date.now() + 20_000; ; await sleep(100)) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}
