// Running programs and finding folders, for the other scripts.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** Tools live outside the checkout, by version, so that a fresh clone reuses them. */
export const cache =
  process.env.HARMONET_CACHE ?? join(process.env.XDG_CACHE_HOME ?? join(homedir(), ".cache"), "harmonet");

const windows = process.platform === "win32";

/** @param {string} message */
export function say(message) {
  console.error(`harmonet: ${message}`);
}

/**
 * @param {string} message
 * @returns {never}
 */
export function stop(message) {
  say(message);
  process.exit(1);
}

/**
 * @param {string} program
 * @returns {string | undefined} its full path, if it is on PATH
 */
export function find(program) {
  const names = windows ? [`${program}.exe`, `${program}.cmd`] : [program];
  return (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find((path) => existsSync(path));
}

/** @param {string} folder */
export function putFirstOnPath(folder) {
  process.env.PATH = folder + delimiter + process.env.PATH;
}

/** @typedef {{ cwd?: string, env?: Record<string, string | undefined>, stdout?: boolean }} RunOptions */

/**
 * Runs a program and stops if it fails. Its output goes to standard error unless `stdout` is set,
 * because callers of `npm pack` read standard output.
 * @param {string} program
 * @param {string[]} args
 * @param {RunOptions} [options]
 */
export function run(program, args, { cwd = root, env, stdout = false } = {}) {
  const { status, error } = spawnSync(program, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", stdout ? 1 : 2, 2],
    shell: windows && find(program)?.endsWith(".cmd"),
  });
  if (status !== 0) stop(`\`${[program, ...args].join(" ")}\` failed${error ? `: ${error.message}` : ""}`);
}

/**
 * @param {string} program
 * @param {string[]} args
 * @returns {string | undefined} what it printed, if it succeeded
 */
export function ask(program, args) {
  const { status, stdout } = spawnSync(program, args, { cwd: root, encoding: "utf8" });
  return status === 0 ? stdout.trim() : undefined;
}

/**
 * Runs a program with its output showing, and goes on either way.
 * @param {string} program
 * @param {string[]} args
 */
export function succeeds(program, args) {
  return spawnSync(program, args, { cwd: root, stdio: "inherit" }).status === 0;
}
