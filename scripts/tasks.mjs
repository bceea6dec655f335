// What the npm scripts do. Each task first installs what it needs.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { buildPackage } from "./package.mjs";
import * as setup from "./setup.mjs";
import { find, root, run, say, stop, succeeds } from "./shell.mjs";
import { llvmArguments } from "./shrink/llvm.mjs";

const WASM_FLAGS = "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS";

const [task = "", ...rest] = process.argv.slice(2);

/**
 * @param {string} program
 * @param {string[]} args
 * @param {Record<string, string>} [env]
 */
function step(program, args, env = {}) {
  say([program, ...args].join(" "));
  run(program, args, { stdout: true, env });
}

/**
 * @param {string} folder
 * @param {string} ending
 */
function filesIn(folder, ending) {
  return readdirSync(join(root, folder))
    .filter((file) => file.endsWith(ending))
    .map((file) => join(folder, file));
}

/** @param {string[]} args */
function trunk(args) {
  setup.trunk();
  say("building the playground (about 2 minutes the first time)");
  const env = {
    // Trunk takes only true or false here, and stops at the customary 1.
    NO_COLOR: process.env.NO_COLOR ? "true" : undefined,
    // Cargo adds these to the flags in .cargo/config.toml.
    [WASM_FLAGS]: [process.env[WASM_FLAGS] ?? [], llvmArguments()].flat().join(" "),
  };
  run("trunk", args, { stdout: true, env });
}

function lint() {
  const deny = ["--", "-D", "warnings"];
  step("node", [join("scripts", "layers.mjs")]);
  step("cargo", ["fmt", "--all", "--check"]);
  step("cargo", ["clippy", "--locked", "--workspace", "--all-targets", ...deny]);
  step("cargo", [
    "clippy",
    "--locked",
    "--workspace",
    "--all-targets",
    "--all-features",
    "--target",
    setup.WASM,
    ...deny,
  ]);
  step("cargo", ["doc", "--locked", "--no-deps"], { RUSTDOCFLAGS: "-D warnings" });
  step("prettier", ["--check", "--log-level", "warn", "."]);
  step("eslint", ["--max-warnings", "0", "."]);
  step("tsc", ["--project", "."]);
  step(process.env.HARMONET_PYTHON ?? "python3", ["-m", "ruff", "check", "tests/readers"]);
}

/** @param {string} folder */
function nodeTests(folder) {
  step("node", ["--test", "--test-concurrency=1", "--test-reporter=spec", ...filesIn(folder, ".test.mjs")]);
}

/** The stages of `npm test`, which runs those that are named, or all. */
const stages = {
  lint,
  setup: () => nodeTests(join("tests", "setup")),
  native: () => step("cargo", ["test", "--locked", "--workspace"]),
  wasm: () =>
    step("cargo", ["test", "--locked", "--tests", "--target", setup.WASM], { WASM_BINDGEN_TEST_TIMEOUT: "600" }),
  browser() {
    trunk(["build"]);
    nodeTests(join("tests", "browser"));
    const inFirefox = ["--test", "--test-reporter=spec", join("tests", "browser", "firefox.mjs")];
    if (find("xvfb-run")) step("xvfb-run", ["-a", "-s", "-screen 0 1600x1100x24", "node", ...inFirefox]);
    else step("node", inFirefox);
  },
  package: () => nodeTests(join("tests", "package")),
};

/** @type {Record<string, () => unknown>} */
const tasks = {
  package: buildPackage,
  start: () => trunk(["serve", ...rest]),
  build: () => trunk(["build", ...rest]),
  async test() {
    const unknown = rest.find((name) => !(name in stages));
    if (unknown) stop(`there is no stage ${unknown}: choose from ${Object.keys(stages).join(", ")}`);
    setup.linters();
    setup.browser();
    setup.secondBrowser();
    setup.outsideReaders();
    await buildPackage();
    for (const [name, stage] of Object.entries(stages)) {
      if (rest.length === 0 || rest.includes(name)) stage();
    }
  },
  async bench() {
    setup.browser();
    setup.outsideReaders();
    await buildPackage();
    trunk(["build"]);
    const failures = filesIn("benches", ".bench.mjs").filter((file) => !succeeds("node", ["--expose-gc", file]));
    if (failures.length > 0) stop(`a target was missed in ${failures.join(" and ")}`);
  },
  async pictures() {
    setup.browser();
    await buildPackage();
    trunk(["build"]);
    for (const script of ["pictures.mjs", "parts-picture.mjs"]) step("node", [join("tests", "browser", script)]);
  },
};

const chosen = tasks[task] ?? stop(`choose a task: ${Object.keys(tasks).join(", ")}`);
setup.checkVersions(task === "test" || task === "bench");
setup.wasmTools();
setup.nodePackages();
await chosen();
