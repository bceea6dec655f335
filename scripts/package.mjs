// Builds the npm package into pkg/.
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { WASM } from "./setup.mjs";
import { root, run, say } from "./shell.mjs";

const OPTIMIZE = ["-O3", "--enable-simd", "--enable-bulk-memory", "--enable-nontrapping-float-to-int", "--strip-debug"];

export async function buildPackage() {
  say("building the package (about 1 minute the first time)");
  const generated = join(root, "js", "wasm");
  const wasm = join(generated, "harmonet_bg.wasm");
  // Only this build is a cdylib, so that crates which depend on Harmonet do not link one.
  run("cargo", [
    "rustc",
    "--locked",
    "--lib",
    "--crate-type",
    "cdylib",
    "--features",
    "js",
    "--profile",
    "wasm",
    "--target",
    WASM,
  ]);
  const compiled = resolve(root, process.env.CARGO_TARGET_DIR ?? "target", WASM, "wasm", "harmonet.wasm");
  run("wasm-bindgen", ["--target", "web", "--out-dir", generated, compiled]);
  run("wasm-opt", [...OPTIMIZE, wasm, "-o", wasm]);

  const bindings = await import(pathToFileURL(join(generated, "harmonet.js")).href);
  bindings.initSync({ module: readFileSync(wasm) });
  writeFileSync(
    join(generated, "examples.ts"),
    `export const written = ${JSON.stringify(bindings.examples(), null, 2)};\n`,
  );

  rmSync(join(root, "pkg"), { recursive: true, force: true });
  run("tsc", ["--project", "js"]);
  mkdirSync(join(root, "pkg", "wasm"), { recursive: true });
  for (const file of ["harmonet.js", "harmonet.d.ts", "harmonet_bg.wasm"]) {
    copyFileSync(join(generated, file), join(root, "pkg", "wasm", file));
  }
}
