// Makes the wasm of the package, or of the site, smaller and faster.
import { readFileSync, writeFileSync } from "node:fs";
import binaryen from "binaryen";
import { bySimilarity } from "./shrink/arrange.mjs";
import { bodyOf, functionsOf, instruction, OP, rewritten } from "./shrink/binary.mjs";
import { renumbered } from "./shrink/locals.mjs";
import { withMovesAsCalls, withMovesInPlace } from "./shrink/moves.mjs";
import { inOneOrder } from "./shrink/order.mjs";
import { withPanicsInPlace } from "./shrink/panics.mjs";
import { erasePlaces, ignorePlaces } from "./shrink/places.mjs";

/** A call to one of the first 128 functions is a byte shorter. */
const SHORT_CALLS = 128;
/** The bits of a constant that fits in one byte, beside its sign. */
const ONE_BYTE_INTEGERS = 0x3f;

/** @param {string} file */
export function shrink(file) {
  // The functions that panic are found by their names.
  binaryen.setDebugInfo(true);
  const wasm = readFileSync(file);
  erasePlaces(wasm);
  const module = binaryen.readBinary(rewritten(withMovesAsCalls(wasm), withPanicsInPlace));
  ignorePlaces(module);
  binaryen.setDebugInfo(Boolean(process.env.HARMONET_PROFILE));
  binaryen.setOptimizeLevel(3);
  binaryen.setShrinkLevel(1);
  binaryen.setLowMemoryUnused(true);
  binaryen.setZeroFilledMemory(true);
  // A hot loop that is inlined into a long function tiers up late and runs short of registers.
  binaryen.setOneCallerInlineMaxSize(20);
  // When it is written, a value that is used once stays on the stack and takes no local.
  binaryen.setGenerateStackIR(true);
  binaryen.setOptimizeStackIR(true);
  // These save bytes by making like code unlike, or by leaving out zeros, which costs more once it is gzipped.
  for (const pass of ["local-cse", "merge-locals", "memory-packing"]) binaryen.addPassToSkip(pass);
  module.optimize();
  // The second round knows which calls have no effects.
  module.runPasses(["generate-global-effects"]);
  module.optimize();
  // Which compiler made it, and for which features, is read by no engine.
  module.runPasses(["strip-producers", "strip-target-features"]);
  // Hints of alignment only tell like loads apart: engines must cope with any address anyway.
  module.runPasses(["dealign"]);
  const mostCalled = arrange(module);
  writeFileSync(
    file,
    rewritten(module.emitBinary(), (code, place) => finished(code, place < mostCalled)),
  );
}

/**
 * The steps that Binaryen would undo.
 * @param {import("./shrink/binary.mjs").Code} code
 * @param {boolean} isMuchCalled
 */
function finished(code, isMuchCalled) {
  const short = withMovesInPlace({ ...code, instructions: code.instructions.flatMap(shortened) });
  return inOneOrder(renumbered(short, isMuchCalled));
}

/**
 * A small whole double takes 3 bytes as an integer that is converted, and not 9. The engine folds it again.
 * @param {import("./shrink/binary.mjs").Instruction} own
 */
function shortened(own) {
  const value = own.op === OP.f64Const ? Buffer.from(own.bytes).readDoubleLE(1) : NaN;
  return Object.is(value, value & ONE_BYTE_INTEGERS)
    ? [instruction(OP.i32Const, value), instruction(OP.f64FromI32)]
    : own;
}

/**
 * Puts the most called functions first, and the rest in the order that gzips best.
 * @param {binaryen.Module} module
 * @returns {number} how many are of the first kind
 */
function arrange(module) {
  module.runPasses(["reorder-functions"]);
  const all = Array.from({ length: module.getNumFunctions() }, (_, index) => module.getFunctionByIndex(index));
  const defined = all.map((own) => binaryen.getFunctionInfo(own)).filter((own) => own.body);
  const mostCalled = SHORT_CALLS - (all.length - defined.length);
  const bodies = functionsOf(module.emitBinary())
    .slice(mostCalled)
    .map((code) => bodyOf(finished(code, false)));
  // A function that is added again goes last.
  for (const own of bySimilarity(bodies).flatMap((place) => defined[mostCalled + place] ?? [])) {
    module.removeFunction(own.name);
    module.addFunction(own.name, own.params, own.results, own.vars, own.body);
  }
  return mostCalled;
}
