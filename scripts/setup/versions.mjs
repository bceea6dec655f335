// The versions that the build needs. They are checked before anything is installed.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ask, root, stop } from "../shell.mjs";

/** Those for which every package in tests/readers/requirements.txt has a wheel, the newest first. */
const PYTHONS = ["3.14", "3.13", "3.12", "3.11"];

/**
 * @param {string} version
 * @param {string} least
 */
function isAtLeast(version, least) {
  return version.localeCompare(least, "en", { numeric: true }) >= 0;
}

/** @param {boolean} isForTests ESLint and Vite ask for more than the build does. */
export function requireNode(isForTests) {
  const found = process.versions.node;
  const suitsTests = ["20.19", "22.13"].some((least) => found.startsWith(least.slice(0, 3)) && isAtLeast(found, least));
  if (!isAtLeast(found, "20")) stop(`this is Node ${found}, and Harmonet needs 20 or later.`);
  if (isForTests && !suitsTests && !isAtLeast(found, "24"))
    stop(`this is Node ${found}, and the tests need 20.19, 22.13 or 24, or a later release of one of these.`);
}

export function requireRust() {
  const least = /^rust-version = "(.+)"/m.exec(readFileSync(join(root, "Cargo.toml"), "utf8"))?.[1] ?? "1";
  const found = ask("rustc", ["--version"])?.split(" ")[1];
  if (!found) stop("`rustc --version` fails. With rustup, `rustup default stable` may mend that.");
  if (!isAtLeast(found, least)) stop(`this is Rust ${found}, and Harmonet needs ${least} or later.`);
}

/** @returns {[string, ...string[]]} the command of a Python that suits. PYTHON names one that is not on PATH. */
export function findPython() {
  /** @type {[string, ...string[]][]} */
  const commands = process.env.PYTHON ? [[process.env.PYTHON]] : [["python3"], ["python"], ["py", "-3"]];
  if (!process.env.PYTHON) for (const version of PYTHONS) commands.push([`python${version}`], ["py", `-${version}`]);
  const unsuited = [];
  for (const command of commands) {
    const [program, ...args] = command;
    const version = ask(program, [...args, "-c", "import sys; print('%d.%d' % sys.version_info[:2])"]);
    if (version && PYTHONS.includes(version)) return command;
    if (version) unsuited.push(`${command.join(" ")} is ${version}`);
  }
  const found = unsuited.join(", ") || "none was found";
  stop(`the tests need Python ${PYTHONS.at(-1)} to ${PYTHONS[0]}, but ${found}. Install one, or name it in PYTHON.`);
}
