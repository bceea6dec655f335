// A made-up machine for set-up to run on: its PATH holds only mock programs, which log how they are called.
import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { find } from "../../scripts/shell.mjs";
import { root, scratchFolder } from "../support.mjs";

export const DEBIAN_12 = 'ID=debian\nVERSION_ID="12"\n';
const REAL_PROGRAMS = ["curl", "tar", "gzip", "mkdir", "cp"];
const scratch = scratchFolder();
let machines = 0;

export function writeScript(file, body) {
  writeFileSync(file, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
}

/** `programs` has the shell text of each mock. Downloads are off unless `env` names a server. */
export function machine(programs, { release = DEBIAN_12, user = 0, node = process.versions.node, env = {} } = {}) {
  const home = join(scratch, `machine ${machines++}`);
  const [bin, cache, log, preload] = ["bin", "cache", "log", "preload.cjs"].map((name) => join(home, name));
  mkdirSync(bin, { recursive: true });
  for (const name of REAL_PROGRAMS) symlinkSync(find(name), join(bin, name));
  for (const [name, body] of Object.entries(programs))
    writeScript(join(bin, name), `echo ${name} "$@" >> "${log}"\n${body}`);
  writeFileSync(
    preload,
    `const fs = require("node:fs"), { existsSync, readFileSync } = fs, RELEASE = "/etc/os-release";
    fs.existsSync = (path) => path === RELEASE || existsSync(path);
    fs.readFileSync = (path, how) => (path === RELEASE ? ${JSON.stringify(release)} : readFileSync(path, how));
    require("node:module").syncBuiltinESMExports();
    process.getuid = () => ${user};
    Object.defineProperty(process.versions, "node", { value: "${node}" });`,
  );
  const options = { cwd: root, env: { PATH: bin, HOME: home, HARMONET_CACHE: cache, HARMONET_RELEASES: "", ...env } };
  const start = (...args) =>
    new Promise((resolve) =>
      execFile(process.execPath, ["--require", preload, ...args], options, (error, _, said) =>
        resolve({ failed: Boolean(error), said, calls: existsSync(log) ? readFileSync(log, "utf8") : "" }),
      ),
    );
  return {
    cache,
    task: (name) => start(join("scripts", "tasks.mjs"), name),
    call(script, name, ...args) {
      const address = JSON.stringify(pathToFileURL(join(root, "scripts", script)));
      return start("-e", `import(${address}).then((own) => own.${name}(...${JSON.stringify(args)}))`);
    },
  };
}
