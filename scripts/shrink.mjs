// Makes the package's wasm smaller and faster.
import { readFileSync, writeFileSync } from "node:fs";
import binaryen from "binaryen";

/** Rust's ways into a panic. Nothing prints its message in wasm, so a bare trap does the same. */
const PANICS =
  /^(core|alloc|std)\b.*::(panicking::|slice_index_fail|slice_error_fail|len_mismatch_fail|(unwrap|expect)_failed|panic_already)/;

// Binaryen's types leave this class out.
/** @type {{ setBody(own: number, body: number): void }} */
const functions = Reflect.get(binaryen, "Function");

/** @param {string} file */
export function shrink(file) {
  const module = binaryen.readBinary(readFileSync(file));
  for (let i = 0; i < module.getNumFunctions(); i++) {
    const own = module.getFunctionByIndex(i);
    if (PANICS.test(binaryen.getFunctionInfo(own).name)) functions.setBody(own, module.unreachable());
  }
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(1);
  binaryen.setLowMemoryUnused(true);
  binaryen.setZeroFilledMemory(true);
  // A hot loop that is inlined into a long function tiers up late and runs short of registers.
  binaryen.setOneCallerInlineMaxSize(20);
  binaryen.setDebugInfo(Boolean(process.env.HARMONET_PROFILE));
  module.optimize();
  module.optimize();
  writeFileSync(file, module.emitBinary());
}
