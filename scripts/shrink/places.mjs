// Takes out of a wasm what only the report of a panic would need: each check's file and line, and its numbers.
//
// They are as unlike each other as bytes can be, so gzip gains nothing on them. Only the functions that panic are changed
// here. Binaryen then finds that their parameters are unused, and drops them from every call.
import binaryen from "binaryen";
import { dataOf } from "./binary.mjs";

/** Every panic passes through this, with its place as the last parameter. */
const PANIC = "::panicking::panic_fmt";
const FAILED_BOUNDS = ["::panic_bounds_check", "::slice_index_fail", "::len_mismatch_fail", "::assert_failed"];
/** An export of `src/js/panic.rs`. */
const OUT_OF_BOUNDS = "out_of_bounds";
/** In bytes: the address and the length of a file's name, a line and a column. */
const PLACE_SIZE = 16;

/**
 * Overwrites each place, and the name of its file, with zeros. Nothing moves, and nothing reads them.
 * @param {Uint8Array} wasm
 */
export function erasePlaces(wasm) {
  const segments = dataOf(wasm);
  const memory = Buffer.alloc(Math.max(...segments.map(({ address, bytes }) => address + bytes.length)) + PLACE_SIZE);
  for (const { address, bytes } of segments) memory.set(bytes, address);
  const erased = Buffer.from(memory);
  for (let at = 0; at + PLACE_SIZE <= memory.length; at += 4) {
    const [start, length] = [memory.readUInt32LE(at), memory.readUInt32LE(at + 4)];
    const end = start + length;
    if (memory[end] !== 0 || !/^[^\0]+\.rs$/.test(memory.toString("latin1", start, end))) continue;
    erased.fill(0, at, at + PLACE_SIZE).fill(0, start, end);
  }
  for (const { address, bytes } of segments) bytes.set(erased.subarray(address, address + bytes.length));
}

/**
 * A wasm that has no hook for panics, as the site's, tells nobody of them. There each is a bare trap.
 * @param {binaryen.Module} module
 */
export function ignorePlaces(module) {
  const exported = module.getExport(OUT_OF_BOUNDS);
  const report = exported ? binaryen.getExportInfo(exported).value : undefined;
  const all = Array.from({ length: module.getNumFunctions() }, (_, index) => module.getFunctionByIndex(index));
  for (const { name, params, results, vars, body } of all.map((own) => binaryen.getFunctionInfo(own))) {
    /** @param {binaryen.ExpressionRef[]} steps */
    const become = (...steps) => {
      module.removeFunction(name);
      module.addFunction(name, params, results, vars, module.block(null, [...steps, module.unreachable()]));
    };
    if (name.includes(PANIC)) {
      const place = binaryen.expandType(params).length - 1;
      become(...(report ? [module.local.set(place, module.i32.const(0)), body] : []));
    } else if (FAILED_BOUNDS.some((part) => name.includes(part))) {
      become(...(report ? [module.call(report, [], binaryen.none)] : []));
    }
  }
}
