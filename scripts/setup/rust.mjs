// A Rust that compiles to wasm.
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { ask, cache, failureOf, find, putFirstOnPath, run, say, stop } from "../shell.mjs";
import { isDebian12, systemPackages } from "./system.mjs";
import { requireRust } from "./versions.mjs";

export const WASM = "wasm32-unknown-unknown";
const DEBIAN_LINKER = "wasm-ld-22";
const DEBIAN_RUST = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy", "rustfmt-web", "lld-22"];
const LINKS = join(cache, "debian-rust");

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
  systemPackages(DEBIAN_RUST, "Rust's wasm target");
  // Links, so that only Rust's programs move ahead on PATH.
  if (!existsSync(join(LINKS, "rustc"))) {
    rmSync(LINKS, { recursive: true, force: true });
    mkdirSync(LINKS, { recursive: true });
    for (const name of ["cargo", "cargo-clippy", "cargo-fmt", "clippy-driver", "rustdoc", "rustfmt", "rustc"]) {
      symlinkSync(join("/usr/bin", name), join(LINKS, name));
    }
  }
  putFirstOnPath(LINKS);
  requireRust();
  const sysroot = join(cache, `sysroot-${ask("rustc", ["--version"])?.split(" ")[1]}`);
  if (!existsSync(sysroot)) buildStandardLibrary(sysroot);
  process.env.CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS = `--sysroot ${sysroot}`;
  process.env.CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER = DEBIAN_LINKER;
}

export function wasmTarget() {
  if (!find("cargo")) stop("Rust is missing. Install it with rustup, then run this again.");
  const hasTarget = () => existsSync(ask("rustc", ["--print", "target-libdir", "--target", WASM]) ?? "");
  if (!hasTarget() && existsSync(LINKS) && isDebian12()) return useDebianRust();
  requireRust();
  if (hasTarget()) return;
  say("asking rustup for the wasm target (a few seconds)");
  const failure = failureOf("rustup", ["target", "add", WASM]);
  if (hasTarget()) return;
  say(`that failed: ${failure ?? `rustup has the target, but ${find("rustc")} does not use it`}`);
  if (!isDebian12()) stop(`Rust's target ${WASM} is missing. Install it, then run this again.`);
  useDebianRust();
}
