// Gets a Rust tool: prebuilt where that can be had and checked, and else from source.
import { mkdirSync, readdirSync, renameSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { ask, cache, failureOf, find, putFirstOnPath, run, say, sha256 } from "../shell.mjs";

/** @typedef {import("./releases.mjs").Tool} Tool */
/** @typedef {(tool: Tool, home: string) => string | undefined} Route Fills `home`, or says why it could not. */

const RELEASES = process.env.HARMONET_RELEASES ?? "https://github.com";
/** A host that is silent for 10 s, or sends under 20 kB a second, is slower than a build. */
const IMPATIENCE = ["--connect-timeout", "10", "--speed-time", "10", "--speed-limit", "20000"];
/** micromamba has no such options, and needs this long for its index on a slow line. */
const CONDA_SECONDS = 120;

/** @type {Route} micromamba checks each package against the channel's index. */
function fromCondaForge({ conda, version }, home) {
  const channel = ["--override-channels", "--channel", "conda-forge"];
  const args = ["create", "--yes", "--quiet", "--prefix", home, ...channel, `${conda}==${version}`];
  return failureOf("micromamba", args, { seconds: CONDA_SECONDS });
}

/** @type {Route} curl goes through the user's proxy, which Node's fetch does not. */
function fromRelease({ programs, archive }, home) {
  const [cwd, file] = [join(home, "download"), "archive"];
  mkdirSync(cwd, { recursive: true });
  const address = `${RELEASES.replace(/\/$/, "")}/${archive?.path}`;
  const download = ["--fail", "--silent", "--show-error", "--location", ...IMPATIENCE, "--output", file, address];
  const failure =
    failureOf("curl", download, { cwd }) ??
    (sha256(join(cwd, file)) === archive?.sha256 ? undefined : `${address} does not have the pinned checksum`) ??
    failureOf("tar", ["-xf", file], { cwd });
  if (failure) return failure;
  const unpacked = readdirSync(cwd, { recursive: true, encoding: "utf8" });
  const wanted = unpacked.filter((path) => programs.includes(basename(path, ".exe")));
  if (wanted.length !== programs.length) return `the archive does not hold ${programs.join(" and ")}`;
  mkdirSync(join(cwd, "bin"));
  for (const path of wanted) renameSync(join(cwd, path), join(cwd, "bin", basename(path)));
  // In one step, so that a run which is cut short leaves all of the programs or none.
  renameSync(join(cwd, "bin"), join(home, "bin"));
  rmSync(cwd, { recursive: true });
}

/**
 * Puts it on PATH.
 * @param {Tool} tool
 */
export function installTool(tool) {
  const { crate, programs, version } = tool;
  const home = join(cache, `${crate}-${version}`);
  putFirstOnPath(join(home, "bin"));
  const works = () => ask(programs[0], ["--version"])?.split(" ")[1] === version && programs.every(find);
  if (works()) return;

  /** @type {[source: string, canBeHad: unknown, route: Route][]} */
  const routes = [
    ["conda-forge", tool.conda && find("micromamba"), fromCondaForge],
    ["its makers' release", tool.archive && RELEASES, fromRelease],
  ];
  for (const [source, , route] of routes.filter(([, canBeHad]) => canBeHad)) {
    say(`fetching ${crate} ${version} from ${source} into ${home}, once (a few seconds)`);
    rmSync(home, { recursive: true, force: true });
    const failure = route(tool, home) ?? (works() ? undefined : "it does not run on this system");
    if (!failure) return;
    say(`that failed: ${failure}`);
  }

  say(`building ${crate} ${version} into ${home}, once (about 4 minutes)`);
  rmSync(home, { recursive: true, force: true });
  run("cargo", ["install", "--locked", "--force", crate, "--version", version, "--root", home], {
    env: {
      CARGO_PROFILE_RELEASE_LTO: "false",
      CARGO_PROFILE_RELEASE_CODEGEN_UNITS: "64",
      CARGO_PROFILE_RELEASE_OPT_LEVEL: tool.optimization,
    },
  });
}
