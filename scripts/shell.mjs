// Running programs and finding folders, for the other scripts.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** Tools live outside the checkout, by version, so that a fresh clone reuses them. */
export const cache = resolve(
  process.env.HARMONET_CACHE || join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "harmonet"),
);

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

/** @typedef {{ cwd?: string, env?: Record<string, string | undefined>, stdout?: boolean, advice?: string }} RunOptions */

/**
 * Runs a program and stops if it fails. Its output goes to standard error unless `stdout` is set,
 * because callers of `npm pack` read standard output.
 * @param {string} program
 * @param {string[]} args
 * @param {RunOptions} [options]
 */
export function run(program, args, { cwd = root, env, stdout = false, advice } = {}) {
  const { status, error } = spawnSync(program, args, {
    cwd,
    env: { ...process.env, ...env },
    stdio: ["ignore", stdout ? 1 : 2, 2],
    shell: windows && find(program)?.endsWith(".cmd"),
  });
  if (status === 0) return;
  const failure = `\`${[program, ...args].join(" ")}\` failed${error ? `: ${error.message}` : ""}`;
  stop(advice ? `${failure}. ${advice}` : failure);
}

/**
 * Runs a program quietly.
 * @param {string} program
 * @param {string[]} args
 * @param {{ cwd?: string, seconds?: number }} [options]
 * @returns {string | undefined} its own words on why it failed, if it did
 */
export function failureOf(program, args, { cwd = root, seconds } = {}) {
  if (!find(program)) return `${program} is not on PATH`;
  const timeout = seconds && 1000 * seconds;
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd, encoding: "utf8", timeout });
  if (status !== 0) return error?.message ?? (stderr.trim() || stdout.trim() || `${program} ended with ${status}`);
}

/** @param {string} file */
export function sha256(file) {
  return createHash("sha256").update(readFileSync(file)).digest("hex");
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
