import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { test } from "node:test";
import { launchBrowser, root, scratchFolder } from "../support.mjs";

test("npm start serves the playground on localhost", { timeout: 900_000 }, async (context) => {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");

  const server = spawn("npm", ["start", "--", "--port", port, "--dist", scratchFolder()], {
    cwd: root,
    detached: true,
  });
  context.after(() => process.kill(-server.pid));
  let log = "";
  await new Promise((resolve, reject) => {
    for (const stream of [server.stdout, server.stderr])
      stream.on("data", (chunk) => (log += chunk).includes(`:${port}/`) && resolve());
    server.on("exit", () => reject(new Error(log)));
  });
  const browser = await launchBrowser();
  context.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(`http://localhost:${port}/`);
  assert.equal(await page.textContent("#verdict:not(:empty)"), "Exact");
});
