// Go-betweens on loopback, for a server that the test started.
import { once } from "node:events";
import http from "node:http";
import net from "node:net";

async function listen(site, server) {
  const sockets = new Set();
  server.on("connection", (socket) => sockets.add(socket));
  site.beforeClosing(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `127.0.0.1:${server.address().port}`;
}

/** A link that is cut once a connection has carried `link.limit` bytes, both ways together. */
export async function poorLink(site, target, limit) {
  const link = { limit, drops: 0 };
  link.address = await listen(
    site,
    net.createServer((near) => {
      const far = net.connect(Number(target.split(":").at(-1)), "127.0.0.1");
      let carried = 0;
      for (const [from, to] of [
        [near, far],
        [far, near],
      ]) {
        from
          .setNoDelay()
          .on("error", () => {})
          .on("close", () => to.end());
        from.on("data", (data) => {
          const room = link.limit - carried;
          carried += data.length;
          if (data.length <= room) return to.write(data);
          link.drops++;
          to.end(data.subarray(0, Math.max(room, 0)));
          from.destroy();
        });
      }
    }),
  );
  return link;
}

/**
 * A reverse proxy that offers the server under /survey/. `proxy.rewrite(path, body)` may change a
 * reply, or return undefined to lose it.
 */
export async function reverseProxy(site, target) {
  const proxy = { rewrite: (_, body) => body };
  const address = await listen(
    site,
    http.createServer((request, response) => {
      if (!request.url.startsWith("/survey/")) return response.writeHead(404).end();
      const headers = {
        ...request.headers,
        "x-forwarded-for": "192.0.2.7",
        "accept-encoding": "identity",
      };
      const upstream = http.request(
        target + request.url.slice("/survey".length),
        { method: request.method, headers },
        async (reply) => {
          const chunks = await reply.toArray().catch(() => {});
          if (!chunks) return response.writeHead(502).end(); // The server stopped meanwhile.
          const body = proxy.rewrite(request.url, Buffer.concat(chunks));
          if (body === undefined) return response.writeHead(504).end();
          response
            .writeHead(reply.statusCode, { ...reply.headers, "content-length": body.length })
            .end(body);
        },
      );
      request.pipe(upstream.on("error", () => response.writeHead(502).end()));
    }),
  );
  proxy.url = `http://${address}/survey`;
  return proxy;
}
