// Builds the npm package into pkg/.
import { chmodSync, cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { WASM } from "./setup.mjs";
import { ask, root, run, say, stop } from "./shell.mjs";
import { llvmArguments } from "./shrink/llvm.mjs";

/**
 * The examples, which the package has as JavaScript so that they are there before the wasm is.
 * @param {string} folder for the program that prints them
 */
function gallery(folder) {
  const program = join(folder, process.platform === "win32" ? "gallery.exe" : "gallery");
  run("rustc", ["--edition=2024", join("scripts", "gallery.rs"), "-o", program]);
  return (ask(program, []) ?? stop("the examples could not be listed")).split("\0\n").map((example) => {
    const [name, title, formula, fromPaper, tolerance, mixed] = example.split("\0");
    const options = {
      pieces: fromPaper === "true" ? 1 : undefined,
      tolerance: tolerance ? Number(tolerance) : undefined,
      mixed: mixed === "true" || undefined,
    };
    return { name, title, formula, options };
  });
}

export async function buildPackage() {
  say("building the package (about 2 minutes the first time)");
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
    "--",
    ...llvmArguments(),
  ]);
  const target = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");
  const compiled = join(target, WASM, "wasm", "harmonet.wasm");
  rmSync(generated, { recursive: true, force: true });
  // The reset function gives js/runtime.ts a new instance after a trap.
  run("wasm-bindgen", ["--target", "web", "--experimental-reset-state-function", "--out-dir", generated, compiled]);
  // Loaded late, because set-up may only just have installed binaryen.
  (await import("./shrink.mjs")).shrink(wasm);

  writeFileSync(
    join(generated, "examples.ts"),
    `export const written = ${JSON.stringify(gallery(target), null, 2)};\n`,
  );
  writeFileSync(join(generated, "inline.ts"), `export const base64: string = "${readFileSync(wasm, "base64")}";\n`);

  rmSync(join(root, "pkg"), { recursive: true, force: true });
  run("tsc", ["--project", "js"]);
  chmodSync(join(root, "pkg", "command", "main.js"), 0o755);
  for (const file of ["harmonet.js", "harmonet.d.ts", "harmonet_bg.wasm"]) {
    cpSync(join(generated, file), join(root, "pkg", "wasm", file));
  }
  writeFileSync(join(root, "pkg", "wasm", "file.d.ts"), "// Pass this file's URL or bytes to init().\nexport {};\n");
}
