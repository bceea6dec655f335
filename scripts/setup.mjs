// Installs what is missing, and points this process's environment at it.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { trunkTool, wasmBindgenTool } from "./setup/releases.mjs";
import { wasmTarget } from "./setup/rust.mjs";
import { isDebian12, systemPackages } from "./setup/system.mjs";
import { installTool } from "./setup/tools.mjs";
import { findPython, requireNode } from "./setup/versions.mjs";
import { ask, cache, find, putFirstOnPath, root, run, say, sha256, stop } from "./shell.mjs";

export { WASM } from "./setup/rust.mjs";

const REQUIREMENTS = join("tests", "readers", "requirements.txt");
const READERS = join(cache, `readers-${fingerprint(REQUIREMENTS)}`);

/** @param {string} file */
function fingerprint(file) {
  return sha256(join(root, file)).slice(0, 12);
}

function hasReaders() {
  return existsSync(join(READERS, "complete"));
}

/**
 * Stops at once where a later step would, after minutes of work.
 * @param {boolean} isForTests
 */
export function checkVersions(isForTests) {
  requireNode(isForTests);
  if (isForTests && !hasReaders()) findPython();
}

/** The npm packages of the lock file, with their commands on PATH. */
export function nodePackages() {
  const stamp = join(root, "node_modules", `.installed-${fingerprint("package-lock.json")}`);
  // `npm install` runs the package build itself, with everything already in place.
  const installing = ["install", "ci"].includes(process.env.npm_command ?? "");
  if (!existsSync(stamp) && !(installing && existsSync(join(root, "node_modules", "binaryen")))) {
    say("installing the npm development packages (about 30 seconds)");
    run("npm", ["ci", "--ignore-scripts", "--include=dev", "--no-dry-run", "--no-json"]);
  }
  writeFileSync(stamp, "");
  putFirstOnPath(join(root, "node_modules", ".bin"));
}

/** A compiler for wasm, and the wasm-bindgen command that matches the lock file. */
export function wasmTools() {
  wasmTarget();
  const version = /name = "wasm-bindgen"\s+version = "(.+)"/.exec(readFileSync(join(root, "Cargo.lock"), "utf8"))?.[1];
  installTool(wasmBindgenTool(version ?? stop("Cargo.lock does not name wasm-bindgen")));
}

export function trunk() {
  installTool(trunkTool());
}

export function linters() {
  if (ask("cargo", ["clippy", "--version"]) && ask("cargo", ["fmt", "--version"])) return;
  say("asking rustup for clippy and rustfmt (a few seconds)");
  run("rustup", ["component", "add", "clippy", "rustfmt"]);
}

/** Chromium and its driver. CHROMIUM names a browser that is not on PATH. */
export function browser() {
  const locate = () =>
    process.env.CHROMIUM ?? ["chromium", "chromium-browser", "google-chrome"].map(find).find(Boolean);
  if (!locate() || !find("chromedriver")) systemPackages(["chromium", "chromium-driver"], "Chromium with its driver");
  process.env.CHROMIUM = locate();
}

/** Firefox, and a display with software OpenGL, since it has no WebGL2 when headless. FIREFOX names one that is not on PATH. */
export function secondBrowser() {
  const locate = () => process.env.FIREFOX ?? ["firefox-esr", "firefox"].map(find).find(Boolean);
  if (!locate()) systemPackages(["firefox-esr"], "Firefox");
  const lacksDisplay = process.platform === "linux" && !find("xvfb-run") && !process.env.DISPLAY;
  if (isDebian12() || lacksDisplay)
    systemPackages(["xvfb", "xauth", "libgl1", "libegl1", "libgl1-mesa-dri"], "Xvfb with OpenGL");
  process.env.FIREFOX = locate();
}

/** OpenCascade, ezdxf and lib3mf, which read the exported files in the tests. */
export function outsideReaders() {
  const python = join(READERS, process.platform === "win32" ? "Scripts" : "bin", "python");
  if (!hasReaders()) {
    const [program, ...args] = findPython();
    if (ask(program, [...args, "-c", "import ensurepip"]) === undefined)
      systemPackages(["python3-venv"], "Python's venv");
    say(`installing OpenCascade, ezdxf and lib3mf into ${READERS}, once (about 1 minute)`);
    run(program, [...args, "-m", "venv", "--clear", READERS]);
    run(python, ["-m", "pip", "install", "--quiet", "-r", REQUIREMENTS]);
    writeFileSync(join(READERS, "complete"), "");
  }
  process.env.HARMONET_PYTHON = python;
}
