import { once } from "node:events";
import { createServer, request } from "node:http";
import { connect } from "node:net";
import { exportJWK, generateKeyPair, SignJWT } from "jose";
import { onTestFinished } from "vitest";
import { testServer } from "./server.ts";

const AUD = "ab".repeat(32);
export const SERVICE_TOKEN = { "cf-access-client-id": "abc.access", "cf-access-client-secret": "a-service-secret" };

/** A server behind a stand-in for Cloudflare Access, which trades the service token for a signed one, on sockets too. */
export async function testServerBehindAccess() {
  const { publicKey, privateKey } = await generateKeyPair("RS256");
  const certs = JSON.stringify({ keys: [await exportJWK(publicKey)] });
  const gate = createServer();
  await once(gate.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => gate.close().closeAllConnections());
  const url = `http://127.0.0.1:${gate.address().port}`;
  const assertion = await new SignJWT({ iss: url, aud: [AUD] })
    .setProtectedHeader({ alg: "RS256" })
    .setExpirationTime("1h")
    .sign(privateKey);
  // Under the hosted rules the Worker could not fetch keys from loopback.
  const server = await testServer({ env: { HOOKDIFF_ACCESS_TEAM_URL: url, HOOKDIFF_ACCESS_AUD: AUD } });

  const isAllowed = ({ headers }) => Object.entries(SERVICE_TOKEN).every(([name, value]) => headers[name] === value);
  const vouchedFor = ({ headers }) => ({ ...headers, "cf-access-jwt-assertion": assertion });
  gate.on("request", (incoming, reply) => {
    if (incoming.url.startsWith("/cdn-cgi/access/"))
      return reply.end(incoming.url.endsWith("certs") ? certs : "Sign in");
    const isHook = incoming.url.startsWith("/hooks/");
    if (!isHook && !isAllowed(incoming)) return reply.writeHead(302, { location: "/cdn-cgi/access/login/a" }).end();
    const options = { method: incoming.method, headers: isHook ? incoming.headers : vouchedFor(incoming) };
    const onward = request(server.url + incoming.url, options, (answer) =>
      answer.pipe(reply.writeHead(answer.statusCode, answer.headers)),
    );
    incoming.pipe(onward.on("error", () => reply.destroy()));
  });
  const sockets = [];
  gate.on("upgrade", (incoming, socket) => {
    sockets.push(isAllowed(incoming));
    if (!isAllowed(incoming)) return socket.destroy();
    const onward = connect(server.port, "127.0.0.1");
    const lines = Object.entries(vouchedFor(incoming)).map(([name, value]) => `${name}: ${value}\r\n`);
    onward.write(`GET ${incoming.url} HTTP/1.1\r\n${lines.join("")}\r\n`);
    for (const end of [socket, onward]) end.on("error", () => {});
    socket.pipe(onward).pipe(socket);
  });
  return { url, direct: server.url, sockets };
}
