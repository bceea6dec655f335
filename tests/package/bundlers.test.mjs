// The packed package under bundlers for Node, with no configuration.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";
import { launchBrowser, readBack, root, run, scratchFolder } from "../support.mjs";
import { installTarball } from "./installed.mjs";

const TORUS_VOLUME = 4 * Math.PI ** 2;
const PRINTED = `${TORUS_VOLUME.toFixed(3)}\n`;
const OFFLINE = { NEXT_TELEMETRY_DISABLED: "1", DO_NOT_TRACK: "1" };
const [app, elsewhere] = [scratchFolder(), scratchFolder()];
const tool = (name) => join(app, "node_modules", ".bin", name);

before(() => {
  cpSync(join(root, "tests", "package", "bundled"), app, { recursive: true });
  run("npm", ["ci", "--prefer-offline", "--no-audit"], app);
  installTarball(app);
});

test("an esbuild bundle runs with nothing beside it", () => {
  for (const [source, format, bundle] of [
    ["script.mjs", "cjs", "bundle.cjs"],
    ["script.mjs", "esm", "bundle.mjs"],
    ["required.cjs", "cjs", "required.cjs"],
  ]) {
    const flags = ["--bundle", "--minify", "--platform=node", `--format=${format}`];
    run(tool("esbuild"), [source, ...flags, `--outfile=${join(elsewhere, bundle)}`], app);
    assert.equal(run("node", [bundle], elsewhere), PRINTED);
  }
});

test("so does one from Bun, and one for a browser takes the wasm through init", () => {
  const build = (source, target) =>
    run(tool("bun"), ["build", source, `--target=${target}`, `--outfile=${join(elsewhere, "bun.mjs")}`], app, OFFLINE);
  for (const [target, runtime] of [
    ["node", "node"],
    ["bun", tool("bun")],
  ]) {
    build("script.mjs", target);
    assert.equal(run(runtime, ["bun.mjs"], elsewhere, OFFLINE), PRINTED);
  }
  build("initialized.mjs", "browser");
  const input = readFileSync(join(app, "node_modules", "harmonet", "pkg", "wasm", "harmonet_bg.wasm"));
  assert.equal(execFileSync("node", ["bun.mjs"], { cwd: elsewhere, input, encoding: "utf8" }), PRINTED);
});

function startNext(context) {
  const args = ["start", "--hostname", "127.0.0.1", "--port", "0"];
  const server = spawn(tool("next"), args, { cwd: app, env: { ...process.env, ...OFFLINE }, detached: true });
  context.after(() => process.kill(-server.pid));
  let log = "";
  return new Promise((resolve, reject) => {
    for (const stream of [server.stdout, server.stderr])
      stream.on("data", (chunk) => /Ready/.test((log += chunk)) && resolve(/http:\/\/127[\d.]+:\d+/.exec(log)[0]));
    server.on("exit", () => reject(new Error(log)));
  });
}

for (const bundler of ["turbopack", "webpack"]) {
  test(`a Next.js production build by ${bundler} works ahead of time, on the server and in the browser`, async (context) => {
    run(tool("next"), ["build", `--${bundler}`], app, OFFLINE);
    const address = await startNext(context);
    const step = await fetch(`${address}/step`, { method: "POST", body: "(2 cos t, 2 sin t)" });
    const [ring] = readBack("step", [await step.text()], ["--solids"]);
    assert.ok(ring.valid && Math.abs(ring.volume / TORUS_VOLUME - 1) < 1e-5);
    const browser = await launchBrowser();
    context.after(() => browser.close());
    const page = await browser.newPage();
    for (const [path, value] of [
      ["/", 2 * Math.PI],
      ["/client", Math.PI],
    ]) {
      await page.goto(address + path);
      assert.equal(await page.textContent("output:not(:empty)"), value.toFixed(6));
    }
  });
}
