// What the compiler is told, for the package and for the site.
import { ask } from "../shell.mjs";

const LLVM_OPTIONS = [
  // Costs are ten times LLVM's own. That shrinks its fixed bonus for a function with one caller: short functions
  // are more alike than long ones.
  "-inline-instr-cost=50",
  "-inline-call-penalty=250",
  "-inline-memaccess-cost=100",
  // Between what optimizing for size ("s") and for the least size ("z") inline: near the speed of one and the size of the other.
  "-inline-threshold=200",
  "-inlinehint-threshold=600",
  "-inlinecold-threshold=800",
  "-inline-cold-callsite-threshold=800",
  // These passes move and copy code for a real processor. The engine does that again, from code 20 kB smaller.
  "-disable-lsr",
  "-disable-machine-licm",
  "-disable-tail-duplicate",
  "-enable-pre=false",
  "-enable-load-pre=false",
  "-opt-disable=licm",
  "-rotation-max-header-size=4",
  // moves.mjs writes these.
  "-max-store-memcpy=1",
  "-max-store-memmove=1",
];

/** An LLVM before 22 lacks some of the options, and would stop at them. Its wasm is only larger. */
export function llvmArguments() {
  const known = new Set(ask("rustc", ["-Cllvm-args=--help-list-hidden"])?.match(/(?<=-)-[\w-]+/g));
  return LLVM_OPTIONS.filter((option) => known.has(option.replace(/=.*/, ""))).map((option) => `-Cllvm-args=${option}`);
}
