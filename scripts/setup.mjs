// Installs what is missing, and points this process's environment at it.
import { createHash } from "node:crypto";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { ask, cache, find, putFirstOnPath, root, run, say, stop } from "./shell.mjs";

export const WASM = "wasm32-unknown-unknown";
const TRUNK_VERSION = "0.21.14";
const DEBIAN_LINKER = "wasm-ld-22";
const DEBIAN_RUST = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy", "rustfmt-web", "lld-22"];

/** @param {string} file */
function fingerprint(file) {
  return createHash("sha256")
    .update(readFileSync(join(root, file)))
    .digest("hex")
    .slice(0, 12);
}

/**
 * @param {string[]} packages
 * @param {string} purpose
 */
function debianPackages(packages, purpose) {
  if (!find("apt-get")) stop(`${purpose} is missing. Install it, then run this again.`);
  const missing = packages.filter((name) => !ask("dpkg-query", ["-Wf", "${Status}", name])?.endsWith("ok installed"));
  if (missing.length === 0) return;
  const install = ["install", "-y", "--no-install-recommends", ...missing];
  if (process.getuid?.() !== 0) {
    stop(
      `${purpose} is missing. Run this, then try again:\n  sudo apt-get update && sudo apt-get ${install.join(" ")}`,
    );
  }
  say(`running as root, so installing system packages for ${purpose}: ${missing.join(" ")} (about 1 minute)`);
  run("apt-get", ["update", "-qq"]);
  run("apt-get", install, { env: { DEBIAN_FRONTEND: "noninteractive" } });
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

/** @param {string} sysroot */
function buildStandardLibrary(sysroot) {
  say("building Rust's standard library for wasm, once (about 1 minute)");
  const crate = `${sysroot}.partial`;
  rmSync(crate, { recursive: true, force: true });
  mkdirSync(join(crate, "src"), { recursive: true });
  writeFileSync(join(crate, "src", "lib.rs"), "");
  writeFileSync(
    join(crate, "Cargo.toml"),
    '[package]\nname = "empty"\nedition = "2021"\n[workspace]\n[profile.release]\npanic = "abort"\n',
  );
  run("cargo", ["build", "--release", "-Zbuild-std=std,panic_abort,test", "--target", WASM, "--target-dir", "target"], {
    cwd: crate,
    env: { RUSTC_BOOTSTRAP: "1", RUSTFLAGS: "-Cembed-bitcode=yes -Zforce-unstable-if-unmarked" },
  });
  const built = join(crate, "target", WASM, "release", "deps");
  const lib = join(crate, "sysroot", "lib", "rustlib", WASM, "lib");
  mkdirSync(lib, { recursive: true });
  for (const file of readdirSync(built)) {
    if (/\.(rlib|rmeta)$/.test(file) && !file.startsWith("libempty-")) copyFileSync(join(built, file), join(lib, file));
  }
  renameSync(join(crate, "sysroot"), sysroot);
  rmSync(crate, { recursive: true });
}

/** Where rustup cannot download, Debian's Rust comes with the source of its standard library. */
function useDebianRust() {
  debianPackages(DEBIAN_RUST, "Rust's wasm target");
  // Links, so that only Rust's programs move ahead on PATH.
  const links = join(cache, "debian-rust");
  if (!existsSync(join(links, "rustc"))) {
    rmSync(links, { recursive: true, force: true });
    mkdirSync(links, { recursive: true });
    for (const name of ["cargo", "cargo-clippy", "cargo-fmt", "clippy-driver", "rustdoc", "rustfmt", "rustc"]) {
      symlinkSync(join("/usr/bin", name), join(links, name));
    }
  }
  putFirstOnPath(links);
  const sysroot = join(cache, `sysroot-${ask("rustc", ["--version"])?.split(" ")[1]}`);
  if (!existsSync(sysroot)) buildStandardLibrary(sysroot);
  process.env.CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS = `--sysroot ${sysroot}`;
  process.env.CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER = DEBIAN_LINKER;
}

/**
 * @param {string} crate
 * @param {string} program
 * @param {string} version
 * @param {string} optimization
 */
function cargoTool(crate, program, version, optimization) {
  const home = join(cache, `${crate}-${version}`);
  putFirstOnPath(join(home, "bin"));
  if (ask(program, ["--version"])?.split(" ")[1] === version) return;
  say(`building ${crate} ${version} into ${home}, once (about 4 minutes)`);
  run("cargo", ["install", "--locked", "--force", crate, "--version", version, "--root", home], {
    env: {
      CARGO_PROFILE_RELEASE_LTO: "false",
      CARGO_PROFILE_RELEASE_CODEGEN_UNITS: "64",
      CARGO_PROFILE_RELEASE_OPT_LEVEL: optimization,
    },
  });
}

/** A compiler for wasm, and the wasm-bindgen command that matches the lock file. */
export function wasmTools() {
  if (!find("cargo")) stop("Rust is missing. Install it with rustup, then run this again.");
  const hasTarget = () => existsSync(ask("rustc", ["--print", "target-libdir", "--target", WASM]) ?? "");
  if (!hasTarget() && !existsSync(join(cache, "debian-rust"))) {
    say("asking rustup for the wasm target (a few seconds)");
    ask("rustup", ["target", "add", WASM]);
  }
  if (!hasTarget()) useDebianRust();
  const version = /name = "wasm-bindgen"\s+version = "(.+)"/.exec(readFileSync(join(root, "Cargo.lock"), "utf8"))?.[1];
  cargoTool("wasm-bindgen-cli", "wasm-bindgen", version ?? stop("Cargo.lock does not name wasm-bindgen"), "1");
}

export function trunk() {
  cargoTool("trunk", "trunk", TRUNK_VERSION, "0");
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
  if (!locate() || !find("chromedriver")) debianPackages(["chromium", "chromium-driver"], "Chromium with its driver");
  process.env.CHROMIUM = locate();
}

/** Firefox, and a display with software OpenGL, since it has no WebGL2 when headless. FIREFOX names one that is not on PATH. */
export function secondBrowser() {
  const locate = () => process.env.FIREFOX ?? ["firefox-esr", "firefox"].map(find).find(Boolean);
  if (!locate()) debianPackages(["firefox-esr"], "Firefox");
  if (find("apt-get"))
    debianPackages(["xvfb", "xauth", "libgl1", "libegl1", "libgl1-mesa-dri"], "A display for Firefox");
  process.env.FIREFOX = locate();
}

/** OpenCascade, ezdxf and lib3mf, which read the exported files in the tests. */
export function outsideReaders() {
  const requirements = join("tests", "readers", "requirements.txt");
  const home = join(cache, `readers-${fingerprint(requirements)}`);
  const python = join(home, process.platform === "win32" ? "Scripts" : "bin", "python");
  if (!existsSync(join(home, "complete"))) {
    if (ask("python3", ["-c", "import ensurepip"]) === undefined) debianPackages(["python3-venv"], "Python with venv");
    say(`installing OpenCascade, ezdxf and lib3mf into ${home}, once (about 1 minute)`);
    run("python3", ["-m", "venv", "--clear", home]);
    run(python, ["-m", "pip", "install", "--quiet", "-r", requirements]);
    writeFileSync(join(home, "complete"), "");
  }
  process.env.HARMONET_PYTHON = python;
}
