import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { wasmBindgenTool } from "../../scripts/setup/releases.mjs";
import { root, run, scratchFolder, serve } from "../support.mjs";
import { machine, writeScript } from "./machine.mjs";

const served = scratchFolder();
const env = { HARMONET_RELEASES: await serve(served) };

/** Publishes an archive, and gives the tool that it belongs to. */
function release(name, programs) {
  mkdirSync(join(served, name));
  for (const [program, body] of Object.entries(programs)) writeScript(join(served, name, program), body);
  const path = `${name}.tar.gz`;
  run("tar", ["-czf", path, name], served);
  const sha256 = createHash("sha256")
    .update(readFileSync(join(served, path)))
    .digest("hex");
  return { crate: "saw", programs: ["saw", "blade"], version: "1.2.3", conda: "saw", archive: { path, sha256 } };
}

const good = release("good", { saw: "echo saw 1.2.3", blade: "", README: "" });
const install = (own, tool) => own.call("setup/tools.mjs", "installTool", tool);

test("a release with the pinned checksum is used, and fetched once", async () => {
  const own = machine({ cargo: "" }, { env });
  const { failed, calls } = await install(own, good);
  assert.deepEqual([failed, calls], [false, ""]);
  assert.deepEqual(readdirSync(join(own.cache, "saw-1.2.3"), { recursive: true }).sort(), [
    "bin",
    "bin/blade",
    "bin/saw",
  ]);
  assert.deepEqual(await install(own, good), { failed: false, said: "", calls: "" });
});

test("any other release is dropped with its reason, and the tool is built", async () => {
  const swapped = release("swapped", { saw: "echo saw 1.2.3", blade: "" }).archive.path;
  for (const [tool, reason] of [
    [{ ...good, archive: { ...good.archive, path: swapped } }, /pinned checksum/],
    [{ ...good, archive: { ...good.archive, path: "absent.tar.gz" } }, /404/],
    [release("partial", { saw: "echo saw 1.2.3" }), /does not hold/],
    [release("foreign", { saw: "exit 126", blade: "" }), /does not run/],
  ]) {
    const own = machine({ cargo: "" }, { env });
    const { failed, said, calls } = await install(own, tool);
    assert.ok(!failed && !existsSync(join(own.cache, "saw-1.2.3")));
    assert.match(said, reason);
    assert.match(calls, /^cargo install --locked --force saw --version 1.2.3/);
  }
});

test("conda-forge is asked where there is micromamba, and the release is next", async () => {
  const working = machine({ cargo: "", micromamba: `mkdir -p "$5"; cp -R "${served}/good" "$5/bin"` });
  const { calls } = await install(working, good);
  assert.match(calls, /^micromamba create .* --override-channels --channel conda-forge saw==1.2.3\n$/);

  const failing = await install(machine({ cargo: "", micromamba: "echo no such package >&2; exit 1" }, { env }), good);
  assert.match(failing.said, /no such package[^]*makers' release/);
  assert.ok(!failing.failed && !failing.calls.includes("cargo"));
});

test("with downloads turned off, Trunk is built", async () => {
  const { said, calls } = await machine({ cargo: "" }).call("setup.mjs", "trunk");
  assert.ok(!said.includes("fetching") && calls.startsWith("cargo install --locked --force trunk"));
});

test("the lock file's wasm-bindgen has a pinned archive, and no other version borrows it", () => {
  const [, locked] = /name = "wasm-bindgen"\s+version = "(.+)"/.exec(readFileSync(join(root, "Cargo.lock"), "utf8"));
  assert.match(wasmBindgenTool(locked).archive.sha256, /^[\da-f]{64}$/);
  assert.equal(wasmBindgenTool("0.2.1").archive, undefined);
});
