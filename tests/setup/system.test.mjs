import assert from "node:assert/strict";
import { test } from "node:test";
import { machine } from "./machine.mjs";

const rustc = (version) => `case $1 in --version) echo rustc ${version};; *) echo "$HOME/wasm";; esac`;
const OFFLINE = { cargo: "", rustc: rustc("1.95.0"), rustup: "echo 'error: no route to the mirror' >&2; exit 1" };
/** As apt does where the new packages conflict with installed ones. */
const CONFLICTING_APT = {
  "dpkg-query": "exit 1",
  "apt-get": `case "$*" in
    *--no-remove*) echo 'E: Packages need to be removed but remove is disabled.' >&2; exit 100;;
    install*) echo Removing rustc >&2;;
  esac`,
};
const python = (version) => `case "$*" in *version_info*) echo ${version};; *venv*) exit 1;; esac`;

test("as root it shows rustup's error, and stops before a package is removed", async () => {
  const { failed, said, calls } = await machine({ ...OFFLINE, ...CONFLICTING_APT }).task("build");
  assert.ok(failed);
  assert.match(said, /no route to the mirror[^]*remove is disabled[^]*never removes/);
  assert.doesNotMatch(said, /Removing/);
  assert.match(calls, /apt-get install .*rustc-web/);
});

test("where nothing has to go, Debian's Rust is installed and gets a standard library", async () => {
  const cargo = "mkdir -p target/wasm32-unknown-unknown/release/deps";
  const own = machine({ ...OFFLINE, ...CONFLICTING_APT, "apt-get": "", cargo });
  const { failed, calls } = await own.call("setup/rust.mjs", "wasmTarget");
  assert.ok(!failed);
  assert.match(calls, /rustup target add[^]*apt-get install -y --no-remove[^]*cargo build .*-Zbuild-std/);
});

test("another user is told a command that removes nothing", async () => {
  const { failed, said, calls } = await machine({ ...OFFLINE, ...CONFLICTING_APT }, { user: 1000 }).task("build");
  assert.ok(failed && !calls.includes("apt-get"));
  assert.match(said, /no route to the mirror[^]*sudo apt-get install -y --no-remove/);
});

test("Debian 12's names are used nowhere else", async () => {
  for (const release of ['ID=debian\nVERSION_ID="13"\n', 'ID=ubuntu\nID_LIKE=debian\nVERSION_ID="12"\n', ""]) {
    for (const [step, cause] of [
      ["wasmTools", /no route to the mirror[^]*wasm32-unknown-unknown is missing/],
      ["browser", /Chromium with its driver is missing/],
      ["secondBrowser", /Firefox is missing/],
    ]) {
      const own = machine({ ...OFFLINE, ...CONFLICTING_APT }, { release });
      const { failed, said, calls } = await own.call("setup.mjs", step);
      assert.ok(failed);
      assert.match(said, cause);
      assert.doesNotMatch(said + calls, /apt-get|dpkg|rustc-web/);
    }
  }
});

test("where rustup works, the system is left alone", async () => {
  const own = machine({ ...OFFLINE, ...CONFLICTING_APT, rustup: 'mkdir "$HOME/wasm"' });
  const { failed, calls } = await own.call("setup/rust.mjs", "wasmTarget");
  assert.ok(!failed && calls.includes("rustup target add") && !calls.includes("apt-get"));
});

test("versions are checked before anything is installed", async () => {
  for (const [task, programs, node, cause] of [
    ["start", {}, "18.20.4", /Node 18.20.4.* 20 or later/],
    ["test", {}, "20.9.0", /Node 20.9.0.* 20.19/],
    ["test", {}, "23.11.0", /Node 23.11.0/],
    ["test", {}, "22.13.0", /Python 3.11 to 3.14, but none was found/],
    ["test", { python3: python("3.9"), python: python("2.7") }, "24.0.0", /python3 is 3.9, python is 2.7/],
    ["start", { rustc: rustc("1.63.0") }, "20.9.0", /Rust 1.63.0/],
  ]) {
    const { failed, said, calls } = await machine({ ...OFFLINE, npm: "", ...programs }, { node }).task(task);
    assert.ok(failed);
    assert.match(said, cause);
    assert.doesNotMatch(calls, /^(npm|rustup|cargo)/m);
  }
});

test("Python is found under its other names", async () => {
  for (const [name, command, env] of [
    ["python", "python"],
    ["py", "py -3"],
    ["python3.12", "python3.12"],
    ["own", "own", { PYTHON: "own" }],
  ]) {
    const own = machine({ python3: python("3.8"), [name]: python("3.12") }, { env });
    assert.ok((await own.call("setup.mjs", "outsideReaders")).calls.includes(`\n${command} -m venv`), name);
  }
});
