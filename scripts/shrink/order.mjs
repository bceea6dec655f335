// Where instructions may come in either order, always takes the same one, so that like code has like bytes.
import { instruction, OP } from "./binary.mjs";

/** @typedef {import("./binary.mjs").Instruction} Instruction */

/** `eq`, `ne`, `add` and `mul` of i32, i64 and f64, and `and`, `or` and `xor` of the integers. */
const COMMUTING = [
  0x46, 0x47, 0x6a, 0x6c, 0x71, 0x72, 0x73, 0x51, 0x52, 0x7c, 0x7e, 0x83, 0x84, 0x85, 0x61, 0x62, 0xa0, 0xa2,
];
/** `gt` and `le` of i32 and `gt` and `ge` of f64, each with the comparison that takes its operands the other way round. */
const MIRRORED = new Map([
  [0x4a, 0x48],
  [0x4b, 0x49],
  [0x4c, 0x4e],
  [0x4d, 0x4f],
  [0x64, 0x63],
  [0x66, 0x65],
]);
/** In bytes, for each opcode from that of `i32.store` on. */
const STORE_WIDTHS = [4, 8, 4, 8, 1, 2, 1, 2, 4];
/** The instructions of a plain store: the address, the value and the store itself. */
const STORE_LENGTH = 3;

/** @param {import("./binary.mjs").Code} code */
export function inOneOrder(code) {
  return { ...code, instructions: withStoresSorted(withOperandsSorted(code.instructions)) };
}

/** Only operands that are both locals change places. @param {Instruction[]} instructions */
function withOperandsSorted(instructions) {
  const sorted = [...instructions];
  for (const [at, own] of instructions.entries()) {
    const [left, right] = [instructions[at - 2], instructions[at - 1]];
    if (left?.op !== OP.localGet || right?.op !== OP.localGet) continue;
    const mirrored = MIRRORED.get(own.op);
    const isRising = Number(left.numbers[0]) < Number(right.numbers[0]);
    if (mirrored) sorted.splice(at - 2, 3, right, left, instruction(mirrored));
    else if (isRising && COMMUTING.includes(own.op)) sorted.splice(at - 2, 2, right, left);
  }
  return sorted;
}

/** A store of a local or a constant, at an offset from a local. @param {Instruction[]} steps */
function plainStore(steps) {
  const [address, value, store] = steps;
  const width = store && STORE_WIDTHS[store.op - OP.i32Store];
  const isPlain = value && [OP.localGet, OP.i32Const, OP.i64Const, OP.f64Const].includes(value.op);
  if (address?.op !== OP.localGet || !isPlain || !width) return undefined;
  const [, start = 0] = store.numbers;
  return { steps, base: address.numbers[0], start, end: start + width };
}

/** The stores of a run, which share their base and do not overlap, go from the last field to the first. @param {Instruction[]} instructions */
function withStoresSorted(instructions) {
  const sorted = [...instructions];
  /** @type {NonNullable<ReturnType<typeof plainStore>>[]} */
  let run = [];
  for (let at = 0; at < instructions.length;) {
    const own = plainStore(instructions.slice(at, at + STORE_LENGTH));
    at += own ? STORE_LENGTH : 1;
    const joins =
      own && run.every(({ base, start, end }) => base === own.base && (end <= own.start || own.end <= start));
    run = own ? [...(joins ? run : []), own].sort((a, b) => b.start - a.start) : [];
    const steps = run.flatMap((store) => store.steps);
    for (const [place, step] of steps.entries()) sorted[at - steps.length + place] = step;
  }
  return sorted;
}
